import { signal } from '@preact/signals-core';
import type { OpenReview } from '../../src/app/open-review';
import { tourPlayerOf } from '../../src/features/tours/ui';
import type { Renderer } from '../../src/renderer/renderer';
import { ICONS } from '../../src/ui/icons';
import type { Panel, Row } from '../../src/ui/panel';
import type { PlayArea } from '../locomotion/play-area';
import { cardLayout } from '../panel/layout';
import { wrapPanelText } from '../panel/text-metrics';
import { PanelWindow } from './panel-window';
import { FLOATING_DISTANCE, pointInFront } from './window-positions';

/** In pixels. */
const CARD_HEIGHTS = { guide: 350, caption: 440, announcement: 350 };
/** How far a card is below the eyes, in real metres. */
const CARD_DROP = 0.4;
/** A card stays put until it is this far from the point in front of the person, in real metres. */
const RECENTRE_DISTANCE = 0.8 * FLOATING_DISTANCE;

interface CardsOptions {
  readonly renderer: Renderer;
  readonly playArea: PlayArea;
  readonly review: Pick<OpenReview, 'ui' | 'workspace' | 'context'>;
  readonly guide: Panel;
}

/** The small windows that show an announcement, a tour's caption and the guide. At most one is shown, and it follows the person. */
export class Cards {
  readonly windows: readonly PanelWindow[];
  /** While this has rows, they are shown in place of any other card. */
  readonly announcement = signal<readonly Row[]>([]);
  private readonly announcer: PanelWindow;
  private readonly guide: PanelWindow;
  private readonly caption: PanelWindow;

  constructor(private readonly options: CardsOptions) {
    const { renderer, playArea, review, guide } = options;
    const createCard = (panel: Panel, height: number) =>
      new PanelWindow(renderer, playArea, cardLayout(panel, height, wrapPanelText));
    this.guide = createCard(guide, CARD_HEIGHTS.guide);
    this.caption = createCard(review.ui.panel('caption'), CARD_HEIGHTS.caption);
    const announcement = { title: 'Announcement', icon: ICONS.guide, rows: () => this.announcement.value };
    this.announcer = createCard(announcement, CARD_HEIGHTS.announcement);
    this.windows = [this.announcer, this.guide, this.caption];
  }

  /** Whether a window is the guide's, which has nothing to scroll. */
  isGuide(window: PanelWindow): boolean {
    return window === this.guide;
  }

  update(): void {
    const inFront = pointInFront(this.options.playArea.head, 0, CARD_DROP);
    const wanted = this.wantedCard();
    for (const card of this.windows) {
      if (card !== wanted) card.hide();
      else if (card.distanceTo(inFront) > RECENTRE_DISTANCE) card.showAt(inFront);
    }
  }

  private wantedCard(): PanelWindow | undefined {
    const { context, workspace } = this.options.review;
    if (this.announcement.value.length > 0) return this.announcer;
    if (tourPlayerOf(context).current.value) return this.caption;
    return workspace.settings.guide.value === 'wanted' ? this.guide : undefined;
  }
}
