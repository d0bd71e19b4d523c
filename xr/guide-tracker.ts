import type { Settings } from '../src/interaction/settings';
import type { Guide } from './guide';
import type { GuideProgress } from './guide-steps';
import type { InputStyle } from './input/input-sources';
import type { Locomotion } from './locomotion/locomotion';
import type { WindowManager } from './windows/window-manager';

/** Tells the guide what the person has done. */
export class GuideTracker {
  private hasSelected = false;
  private wasShown = true;

  constructor(
    private readonly guide: Guide,
    private readonly settings: Pick<Settings, 'guide'>,
    private readonly locomotion: Pick<Locomotion, 'hasMoved' | 'hasTurned'>,
    private readonly windows: Pick<WindowManager, 'wasSummoned'>,
  ) {}

  recordSelection(): void {
    this.hasSelected = true;
  }

  update(style: InputStyle): void {
    const isShown = this.settings.guide.value === 'wanted';
    // A person who asks for the guide again starts it from the top.
    if (isShown && !this.wasShown) this.resetProgress();
    this.wasShown = isShown;
    if (isShown) this.guide.update(this.progress(), style);
  }

  private progress(): GuideProgress {
    const { hasMoved, hasTurned } = this.locomotion;
    return { hasSelected: this.hasSelected, hasMoved, hasTurned, hasOpenedTools: this.windows.wasSummoned };
  }

  private resetProgress(): void {
    this.hasSelected = false;
    this.locomotion.hasMoved = false;
    this.locomotion.hasTurned = false;
    this.windows.wasSummoned = false;
  }
}
