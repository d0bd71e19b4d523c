import { signal } from '@preact/signals-core';
import type { RecentFile } from '../../features/files/ui';
import { quietly } from '../../ifc/quietly';
import type { Notice } from '../../ui/notice';
import type { Source } from '../loading/model-loader';
import { noteCopy } from '../loading/model-requests';
import { keptFiles } from './stores';

/** This browser's copies of the models that were opened, for a reload and for the recent list. */
export class RecentFiles {
  readonly recent = signal<readonly RecentFile[]>([]);

  constructor(private readonly notify: (notice: Notice) => void) {
    void this.list();
  }

  async keep(sources: readonly Source[]): Promise<void> {
    try {
      for (const source of sources.filter(({ request }) => !request.isSample && !request.sha256)) {
        await keptFiles().put(source.model.sha256, new Blob([source.file]), source.model.fileName);
        noteCopy(source.request, source.model.sha256);
        source.file = (await keptFiles().get(source.model.sha256)) ?? source.file;
      }
    } catch {
      this.notify({
        tone: 'info',
        text: 'This browser has no room for a copy of the model. After a reload, open the file again.',
      });
    }
    await this.list();
  }

  forget(key: string): void {
    void quietly(
      keptFiles()
        .remove([key])
        .then(() => this.list()),
    );
  }

  async list(): Promise<readonly RecentFile[]> {
    this.recent.value = await keptFiles()
      .contents()
      .catch(() => []);
    return this.recent.value;
  }
}
