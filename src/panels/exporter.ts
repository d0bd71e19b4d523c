import { signal } from '@preact/signals-core';
import { counted } from '../drawing/format';
import { exportName } from '../exchange/file-names';
import { writeCsv, type Cell } from '../exchange/write-csv';
import { aboutFile, messageOf } from '../ifc/input-error';
import type { PanelContext } from './context';
import type { Action } from './description';

export interface Exported {
  readonly bytes: Uint8Array<ArrayBuffer>;
  readonly remark?: string;
}

/** Makes the buttons that save a file. One export runs at a time, and a failure is told with the file's name. */
export class Exporter {
  private readonly isBusy = signal(false);

  constructor(private readonly context: PanelContext) {}

  button(look: Omit<Action, 'run'>, fileName: string, make: () => Promise<Exported> | Exported): Action {
    const waiting = !this.context.toolbox.workspace.isLoaded.value
      ? 'The model is still loading.'
      : this.isBusy.value
        ? 'An export is under way.'
        : undefined;
    return { ...look, unavailable: look.unavailable ?? waiting, run: () => void this.save(fileName, make) };
  }

  /** @param rows the first is the heading */
  table(look: Omit<Action, 'run'>, what: string, rows: () => Cell[][]): Action {
    return this.button(look, this.nameFor(what, 'csv'), () => {
      const all = rows();
      return { bytes: writeCsv(all), remark: `It has ${counted(all.length - 1, 'row')}.` };
    });
  }

  nameFor(what: string, extension: string, model = this.context.toolbox.workspace.models[0]): string {
    return exportName(model?.fileName ?? '', what, extension);
  }

  /** A file is hard to get out of a headset, so in a walkthrough the host gets it too. */
  private async sendOn(fileName: string, bytes: Exported['bytes']): Promise<string> {
    const { library, toolbox } = this.context;
    const gathering = toolbox.workspace.isImmersed.value && library.walkthroughs?.current.value;
    if (!gathering) return '';
    return gathering.sendToHost(fileName, bytes).then(
      () => 'The host has it too.',
      (error: unknown) => `It did not reach the host: ${messageOf(error)}.`,
    );
  }

  private async save(fileName: string, make: () => Promise<Exported> | Exported): Promise<void> {
    const { context } = this;
    this.isBusy.value = true;
    try {
      const { bytes, remark = '' } = await make();
      context.download(fileName, bytes);
      context.notify({
        tone: 'info',
        text: `Exported ${fileName}. ${remark} ${await this.sendOn(fileName, bytes)}`
          .replace(/ +/g, ' ')
          .trim(),
      });
    } catch (error) {
      context.notify({ tone: 'error', text: aboutFile(fileName, error).message });
    } finally {
      this.isBusy.value = false;
    }
  }
}
