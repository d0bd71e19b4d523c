import type { Display } from '../browser/display';
import type { Session } from '../browser/session';
import type { ThemeChoice } from '../browser/theme-choice';
import type { VrEntry } from '../browser/vr-entry';

/** What the page is built on. */
export interface DesktopParts {
  readonly session: Session;
  readonly display: Display;
  readonly themes: ThemeChoice;
  readonly vr: VrEntry;
}
