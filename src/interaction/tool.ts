import type { Plane } from '../geometry/math/plane';
import type { Segment, Vec3 } from '../geometry/math/vector';
import type { Snap } from '../geometry/mesh/snapping';
import type { Element } from '../model/element';
import type { ReviewCommand } from '../review/commands';
import type { Grab } from './manipulation/grab';
import type { Handle } from './manipulation/handle';
import type { OverlayAnnotation } from './overlay-annotation';
import type { Pointer } from './pointer';

export interface SelectionRectangle {
  readonly corners: readonly Vec3[];
  /** Whether an element that is only partly inside counts too. */
  readonly isCrossing: boolean;
}

/** What a tool shows while it waits for a click. */
export interface ToolFeedback {
  readonly element?: Element | undefined;
  readonly snap?: Snap | undefined;
  /** Whether a label beside the snap says what kind it is. */
  readonly showsSnapLabel?: boolean;
  /** An annotation that is not finished yet. */
  readonly draft?: OverlayAnnotation | undefined;
  /** The points that have been picked so far. */
  readonly marks?: readonly Vec3[] | undefined;
  readonly captions?: readonly { readonly text: string; readonly at: Vec3 }[] | undefined;
  readonly planes?: readonly Plane[];
  /** The corners of a frame to take a picture through. */
  readonly viewfinder?: readonly Vec3[];
  readonly floorTarget?: { readonly point: Vec3; readonly isWalkable: boolean } | undefined;
  readonly guides?: readonly Segment[];
  readonly rectangle?: SelectionRectangle;
}

/** The command that Delete would run, or why there is nothing to delete. */
export type Deletion = { readonly command: ReviewCommand } | { readonly obstacle: string };

/** What a tool does while a pointer is held down. */
export interface ToolGesture {
  move(pointer: Pointer): void;
  /** Returns false if the gesture turned out to be a click. */
  end(): boolean;
  cancel(): void;
}

/** A state machine over pointer events. It keeps its state in signals, so views follow by themselves. */
export interface Tool {
  /** One line on what the tool wants next. It names no device. */
  hint(): string;
  handles(): readonly Handle[];
  feedback(pointer: Pointer | undefined): ToolFeedback;
  click(pointer: Pointer): void;
  doubleClick?(pointer: Pointer): void;
  /** Lets the tool preview a command as the pointer moves. */
  hover?(pointer: Pointer): void;
  /** Returning undefined leaves the held pointer to the camera. */
  beginGesture?(pointer: Pointer): ToolGesture | undefined;
  /** Is called when the person switches to this tool. */
  activate?(): void;
  /** Lets a closing hand take hold of something. */
  grab?(pointer: Pointer): { handle: Handle; grab: Grab } | undefined;
  /** Says what Delete means in this tool. Returning undefined leaves it to the selected elements. */
  deletion?(): Deletion | undefined;
  /** Whether a tool that takes any number of points has enough to finish. */
  readonly canFinish?: boolean;
  finish?(): void;
  /** Prompts for a typed value. Returns false if the tool has no use for one now. */
  askForValue?(typedSoFar: string): boolean;
  /** Steps back one level. Returns false if there was nothing to step back from. */
  escape(): boolean;
}
