import { signal } from '@preact/signals-core';
import { exportName } from '../formats/file-names';
import { type CsvCell, writeCsv } from '../formats/write-csv';
import { withFileName } from '../ifc/input-error';
import type { Workspace } from '../interaction/workspace';
import { formatCount } from '../model/text/words';
import type { Action } from '../ui/panel';
import type { Platform } from './platform';

export interface ExportedFile {
  readonly bytes: Uint8Array<ArrayBuffer>;
  /** A sentence that is added to the notice about the export. */
  readonly remark?: string;
}

/** Makes the buttons that save a file. One export runs at a time, and a failure is told with the file's name. */
export class Exporter {
  private readonly isBusy = signal(false);

  constructor(
    private readonly workspace: Pick<Workspace, 'scene' | 'models'>,
    private readonly platform: Pick<Platform, 'download' | 'notify' | 'shareExport'>,
  ) {}

  button(
    button: Omit<Action, 'run'>,
    fileName: string,
    make: () => Promise<ExportedFile> | ExportedFile,
  ): Action {
    const reason = this.whyUnavailable();
    return {
      ...button,
      unavailable: button.unavailable ?? reason,
      run: () => void this.save(fileName, make),
    };
  }

  /** Makes a button that saves a CSV file. The first of the rows is its heading. */
  table(button: Omit<Action, 'run'>, subject: string, rows: () => CsvCell[][]): Action {
    return this.button(button, this.nameFor(subject, 'csv'), () => {
      const all = rows();
      return { bytes: writeCsv(all), remark: `It has ${formatCount(all.length - 1, 'row')}.` };
    });
  }

  nameFor(subject: string, extension: string, model = this.workspace.models[0]): string {
    return exportName(model?.fileName ?? '', subject, extension);
  }

  private whyUnavailable(): string | undefined {
    if (!this.workspace.scene.isLoaded.value) return 'The model is still loading.';
    return this.isBusy.value ? 'An export is under way.' : undefined;
  }

  private async save(fileName: string, make: () => Promise<ExportedFile> | ExportedFile): Promise<void> {
    const { platform } = this;
    this.isBusy.value = true;
    try {
      const { bytes, remark = '' } = await make();
      platform.download(fileName, bytes);
      const sharingRemark = await platform.shareExport(fileName, bytes);
      const text = `Exported ${fileName}. ${remark} ${sharingRemark}`;
      platform.notify({ tone: 'info', text: text.replace(/ +/g, ' ').trim() });
    } catch (error) {
      platform.notify({ tone: 'error', text: withFileName(fileName, error).message });
    } finally {
      this.isBusy.value = false;
    }
  }
}
