import type { Plane } from '../../geometry/plane';
import type { Snap } from '../../geometry/snapping';
import type { Segment, Vec3 } from '../../geometry/vector';
import type { Element } from '../../model/element';
import type { Markup } from '../../review/markups';
import type { Handle } from '../manipulation/handle';
import type { Pointer } from '../pointer';
import type { Rectangle } from '../selection/rectangle';

/** What a tool shows while it waits for a click. */
export interface Feedback {
  readonly element?: Element | undefined;
  readonly snap?: Snap | undefined;
  /** Whether the kind of snap is spelled out beside it. */
  readonly namesSnap?: boolean;
  /** A markup under way, and the points that are picked so far. */
  readonly draft?: Markup | undefined;
  readonly marks?: readonly Vec3[] | undefined;
  readonly captions?: readonly { readonly text: string; readonly at: Vec3 }[] | undefined;
  readonly planes?: readonly Plane[];
  /** The corners of a frame to take a picture through. */
  readonly viewfinder?: readonly Vec3[];
  readonly footing?: { readonly point: Vec3; readonly isWalkable: boolean } | undefined;
  readonly guides?: readonly Segment[];
  readonly rectangle?: Rectangle;
}

/** What a tool does while a pointer is held down. */
export interface Stroke {
  move(pointer: Pointer): void;
  /** False if it turned out to be a click. */
  end(): boolean;
  cancel(): void;
}

/** A state machine over pointer events. It keeps its state in signals, so views follow by themselves. */
export interface Tool {
  /** One line on what the tool wants next. It names no device. */
  hint(): string;
  handles(): readonly Handle[];
  feedback(pointer: Pointer | undefined): Feedback;
  click(pointer: Pointer): void;
  clickTwice?(pointer: Pointer): void;
  /** For a tool that previews a command as the pointer moves. */
  hover?(pointer: Pointer): void;
  /** Undefined leaves the held pointer to the camera. */
  stroke?(pointer: Pointer): Stroke | undefined;
  /** For a tool that takes any number of points. */
  readonly canFinish?: boolean;
  finish?(): void;
  /** Asks for a typed value. False if it has no use for one now. */
  askForValue?(typedSoFar: string): boolean;
  /** Steps back one level. False when there was nothing to step back from. */
  escape(): boolean;
}
