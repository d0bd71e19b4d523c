import type { Snap } from '../../geometry/snapping';
import type { Segment } from '../../geometry/vector';
import type { Element } from '../../model/element';
import type { Handle } from '../handle';
import type { Pointer } from '../pointer';

/** What a tool shows while it waits for a click. */
export interface Feedback {
  readonly element?: Element | undefined;
  readonly snap?: Snap | undefined;
  /** A measurement under way. */
  readonly span?: Segment | undefined;
}

/** A state machine over pointer events. It keeps its state in signals, so views follow by themselves. */
export interface Tool {
  /** One line on what the tool wants next. It names no device. */
  hint(): string;
  handles(): readonly Handle[];
  feedback(pointer: Pointer | undefined): Feedback;
  click(pointer: Pointer): void;
  /** Steps back one level. False when there was nothing to step back from. */
  escape(): boolean;
}
