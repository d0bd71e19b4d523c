import { signal } from '@preact/signals-core';
import type { RecentFile } from '../../features/files/ui';
import { markHandled } from '../../ifc/mark-handled';
import type { Notice } from '../../ui/notice';
import type { ModelSource } from '../loading/model-loader';
import { noteCopy } from '../loading/model-requests';
import { storedFiles } from './stores';

/** This browser's copies of the models that were opened, for a reload and for the recent list. */
export class RecentFiles {
  readonly recent = signal<readonly RecentFile[]>([]);

  constructor(private readonly notify: (notice: Notice) => void) {
    void this.list();
  }

  async keep(sources: readonly ModelSource[]): Promise<void> {
    try {
      for (const source of sources.filter(({ request }) => !request.isSample && !request.sha256)) {
        await storedFiles().put(source.model.sha256, new Blob([source.file]), source.model.fileName);
        noteCopy(source.request, source.model.sha256);
        source.file = (await storedFiles().get(source.model.sha256)) ?? source.file;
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
    void markHandled(
      storedFiles()
        .remove([key])
        .then(() => this.list()),
    );
  }

  async list(): Promise<readonly RecentFile[]> {
    this.recent.value = await storedFiles()
      .contents()
      .catch(() => []);
    return this.recent.value;
  }
}
