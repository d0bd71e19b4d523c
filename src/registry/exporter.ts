import { signal } from '@preact/signals-core';
import { exportName } from '../formats/file-names';
import { type CsvCell, writeCsv } from '../formats/write-csv';
import { aboutFile } from '../ifc/input-error';
import type { Workspace } from '../interaction/workspace';
import { counted } from '../model/text/words';
import type { Action } from '../ui/panel';
import type { Platform } from './platform';

export interface Exported {
  readonly bytes: Uint8Array<ArrayBuffer>;
  readonly remark?: string;
}

/** Makes the buttons that save a file. One export runs at a time, and a failure is told with the file's name. */
export class Exporter {
  private readonly isBusy = signal(false);

  constructor(
    private readonly workspace: Pick<Workspace, 'scene' | 'models'>,
    private readonly platform: Platform,
  ) {}

  button(look: Omit<Action, 'run'>, fileName: string, make: () => Promise<Exported> | Exported): Action {
    const waiting = !this.workspace.scene.isLoaded.value
      ? 'The model is still loading.'
      : this.isBusy.value
        ? 'An export is under way.'
        : undefined;
    return { ...look, unavailable: look.unavailable ?? waiting, run: () => void this.save(fileName, make) };
  }

  /** @param rows the first is the heading */
  table(look: Omit<Action, 'run'>, what: string, rows: () => CsvCell[][]): Action {
    return this.button(look, this.nameFor(what, 'csv'), () => {
      const all = rows();
      return { bytes: writeCsv(all), remark: `It has ${counted(all.length - 1, 'row')}.` };
    });
  }

  nameFor(what: string, extension: string, model = this.workspace.models[0]): string {
    return exportName(model?.fileName ?? '', what, extension);
  }

  private async save(fileName: string, make: () => Promise<Exported> | Exported): Promise<void> {
    const { platform } = this;
    this.isBusy.value = true;
    try {
      const { bytes, remark = '' } = await make();
      platform.download(fileName, bytes);
      platform.notify({
        tone: 'info',
        text: `Exported ${fileName}. ${remark} ${await platform.shareExport(fileName, bytes)}`
          .replace(/ +/g, ' ')
          .trim(),
      });
    } catch (error) {
      platform.notify({ tone: 'error', text: aboutFile(fileName, error).message });
    } finally {
      this.isBusy.value = false;
    }
  }
}
