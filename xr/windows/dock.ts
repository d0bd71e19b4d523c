import { computed, type ReadonlySignal, signal } from '@preact/signals-core';
import type { OpenReview } from '../../src/app/open-review';
import type { Renderer } from '../../src/renderer/renderer';
import { ICONS } from '../../src/ui/icons';
import type { Notice } from '../../src/ui/notice';
import type { Action } from '../../src/ui/panel';
import { SNAP_TURN_ANGLE } from '../locomotion/locomotion';
import type { PlayArea } from '../locomotion/play-area';
import { buttonsIn } from '../panel/button-layout';
import { wrapPanelText } from '../panel/text-metrics';
import { FONT_SIZES, PANEL, type PixelRect, type Widget } from '../panel/widgets';
import { PanelWindow } from './panel-window';
import { FLOATING_DISTANCE, pointInFront } from './window-positions';

// Sizes are in pixels.
const INNER_WIDTH = PANEL.width - 2 * PANEL.padding;
const BUTTONS: PixelRect = { x: PANEL.padding, y: PANEL.padding, width: INNER_WIDTH, height: 116 };
const MESSAGE: PixelRect = { ...BUTTONS, y: BUTTONS.y + BUTTONS.height + 6, height: 80 };
const HEIGHT = MESSAGE.y + MESSAGE.height + PANEL.gap;
/** In real metres below the eyes. The dock is then clear of the menu, the keyboard and the cards. */
const DOCK_DROP = 0.9;
/** The dock stays put until it is this far from the point in front of the person, in real metres. */
const RECENTRE_DISTANCE = 0.6 * FLOATING_DISTANCE;

/** What a select does when it meets no window. */
export type DockMode = 'tool' | 'teleport' | 'hold';

const MODE_HINTS = {
  teleport: 'Select a spot on the floor to go there. Switch Teleport off to use a tool again.',
  hold: 'Hold and move your hand to carry the model. Add the other hand to turn and resize it.',
};

interface DockOptions {
  readonly renderer: Renderer;
  readonly playArea: PlayArea;
  readonly review: Pick<OpenReview, 'workspace' | 'toolbox'>;
  readonly notice: ReadonlySignal<Notice | undefined>;
}

interface DockMenu {
  readonly isOpen: ReadonlySignal<boolean>;
  toggle(): void;
}

/** A bar low in the view, with what a controller has buttons for. It is for a person who can only select. */
export class Dock {
  readonly window: PanelWindow;
  private readonly chosenMode = signal<DockMode>('tool');

  constructor(
    private readonly options: DockOptions,
    private readonly menu: DockMenu,
  ) {
    const widgets = computed(() => [...this.buttonWidgets(), this.messageWidget()]);
    const layout = { height: HEIGHT, widgets, scrollBy: () => undefined };
    this.window = new PanelWindow(options.renderer, options.playArea, layout);
  }

  get mode(): DockMode {
    const chosen = this.chosenMode.value;
    const isWalking = this.options.review.workspace.navigation.isWalking.value;
    return chosen === 'hold' && isWalking ? 'tool' : chosen;
  }

  update(isWanted: boolean): void {
    const inFront = pointInFront(this.options.playArea.head, 0, DOCK_DROP);
    if (!isWanted) {
      this.window.hide();
      this.chosenMode.value = 'tool';
    } else if (this.window.distanceTo(inFront) > RECENTRE_DISTANCE) {
      this.window.showAt(inFront);
    }
  }

  private actions(): Action[] {
    const { workspace, toolbox } = this.options.review;
    const { navigation } = workspace;
    const toggleMenu = () => {
      this.chosenMode.value = 'tool';
      this.menu.toggle();
    };
    return [
      { label: 'Turn left', icon: ICONS.turnLeft, run: () => navigation.goTo({ turn: SNAP_TURN_ANGLE }) },
      this.modeAction('teleport', { label: 'Teleport', icon: ICONS.stand }),
      ...(navigation.isWalking.value ? [] : [this.modeAction('hold', { label: 'Hold', icon: ICONS.move })]),
      { label: 'Tools', icon: ICONS.tools, isOn: this.menu.isOpen.value, run: toggleMenu },
      { label: 'Step back', icon: ICONS.back, run: () => toolbox.escape() },
      { label: 'Turn right', icon: ICONS.rotate, run: () => navigation.goTo({ turn: -SNAP_TURN_ANGLE }) },
    ];
  }

  private modeAction(mode: DockMode, button: Pick<Action, 'label' | 'icon'>): Action {
    const isOn = this.mode === mode;
    const run = () => {
      this.chosenMode.value = isOn ? 'tool' : mode;
    };
    return { ...button, isOn, run };
  }

  private buttonWidgets(): Widget[] {
    return buttonsIn(BUTTONS, this.actions(), { align: 'stacked', fontSize: FONT_SIZES.small });
  }

  private messageWidget(): Widget {
    const { mode } = this;
    const notice = this.options.notice.value;
    const hint = mode === 'tool' ? this.options.review.toolbox.hint() : MODE_HINTS[mode];
    const lines = wrapPanelText(notice?.text ?? hint, MESSAGE.width, FONT_SIZES.small, 2);
    return {
      ...MESSAGE,
      lines,
      fontSize: FONT_SIZES.small,
      color: notice?.tone === 'error' ? 'danger' : 'text',
    };
  }
}
