import { computed, type ReadonlySignal } from '@preact/signals-core';
import type { OpenReview } from '../../src/app/open-review';
import type { EntryRow } from '../../src/ui/panel';
import type { InputSource } from '../input/input-source';
import type { PlayArea } from '../locomotion/play-area';
import type { PageWindow, PanelWindow } from './panel-window';
import { SystemKeyboard } from './system-keyboard';
import { pointInFront } from './window-positions';

/** The windows that can show the keyboard. */
interface KeyboardWindows {
  readonly handWindow: PageWindow;
  readonly holder: InputSource | undefined;
  readonly isFloating: boolean;
  readonly pinned: ReadonlySignal<readonly PageWindow[]>;
  readonly lastPressed: PanelWindow | undefined;
  summon(holder: InputSource | undefined): void;
  dismiss(): void;
}

interface TextEntryOptions {
  readonly review: Pick<OpenReview, 'ui' | 'workspace'>;
  readonly playArea: PlayArea;
  readonly hasSystemKeyboard: boolean;
}

interface Typing {
  readonly window: PageWindow;
  /** Whether the hand window came up only for the keyboard. */
  readonly dismissesAfterwards: boolean;
  /** Whether the hand window was floating before, and so may go on floating. */
  readonly wasFloating?: boolean;
  /** The label of the entry that was open in the last frame. */
  label?: string;
}

/** Shows the keyboard in a window while text is asked for. */
export class TextEntry {
  private readonly systemKeyboard = new SystemKeyboard();
  private readonly entry = computed(() => {
    const rows = this.options.review.ui.panel('toolOptions').rows();
    return rows.find((row): row is EntryRow => row.kind === 'entry');
  });
  private typing: Typing | undefined;

  constructor(
    private readonly options: TextEntryOptions,
    private readonly windows: KeyboardWindows,
  ) {}

  get isActive(): boolean {
    return this.typing !== undefined;
  }

  /** It is undefined where the headset has no system keyboard. */
  get showSystemKeyboard(): (() => void) | undefined {
    return this.options.hasSystemKeyboard ? this.systemKeyboard.show : undefined;
  }

  /** @param idleSource the input source that the person is not working with */
  update(idleSource: InputSource | undefined): void {
    const entry = this.entry.value;
    if (entry && !this.typing) this.typing = this.start(idleSource);
    this.systemKeyboard.update(entry);
    const { typing } = this;
    if (!typing) return;
    const { window } = typing;
    window.layout.entry.value = entry;
    if (!window.isShown && !this.windows.holder) window.showAt(pointInFront(this.options.playArea.head));
    if (!entry) return this.finish(typing);
    const isNewEntry = entry.label !== typing.label;
    if (isNewEntry && entry.keys !== 'number' && this.prefersSystemKeyboard()) this.systemKeyboard.show();
    typing.label = entry.label;
  }

  dispose(): void {
    this.systemKeyboard.dispose();
  }

  /** Chooses the pinned window that was pressed last, or else the hand window. */
  private start(idleSource: InputSource | undefined): Typing {
    const { windows } = this;
    const { holder, lastPressed } = windows;
    const pinned = holder ? undefined : windows.pinned.value.find((window) => window === lastPressed);
    if (pinned) return { window: pinned, dismissesAfterwards: false };
    if (windows.isFloating)
      return { window: windows.handWindow, dismissesAfterwards: false, wasFloating: true };
    const source = holder ?? idleSource;
    // Nobody can hold a palm up for a whole sentence, so without a controller the window floats.
    const floats = !source || source.isHand;
    windows.summon(floats ? undefined : source);
    return { window: windows.handWindow, dismissesAfterwards: floats || !holder };
  }

  private finish({ window, dismissesAfterwards, wasFloating }: Typing): void {
    const { windows } = this;
    const hasLostHolder = window === windows.handWindow && !windows.holder && !wasFloating;
    if (dismissesAfterwards || hasLostHolder) windows.dismiss();
    this.typing = undefined;
  }

  private prefersSystemKeyboard(): boolean {
    const { hasSystemKeyboard, review } = this.options;
    return hasSystemKeyboard && review.workspace.settings.keyboard.value === 'system';
  }
}
