import type { Display } from '../app/display';
import type { Session } from '../app/session';
import type { ThemeChoice } from '../app/theme-choice';
import type { VrEntry } from '../app/vr-entry';

/** What the page is built on. */
export interface DesktopServices {
  readonly session: Session;
  readonly display: Display;
  readonly themes: ThemeChoice;
  readonly vr: VrEntry;
}
