import { signal } from '@preact/signals-core';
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
