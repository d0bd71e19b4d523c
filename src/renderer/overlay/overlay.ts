import type { ReadonlySignal } from '@preact/signals-core';
import type { Page } from '../../formats/plot/page';
import type { PaperSurface } from '../../formats/plot/paper-surface';
import type { Ray } from '../../geometry/math/ray';
import type { Rect } from '../../geometry/math/rect';
import type { Segment, Vec2, Vec3 } from '../../geometry/math/vector';
import type { OverlayAnnotation } from '../../interaction/overlay-annotation';

/** Where an avatar is, in project coordinates. */
export interface AvatarPose {
  readonly bearing: 'orbiting' | 'on foot' | 'in a headset';
  readonly head: Ray;
  /** The metres of the model in one of the person's real metres. */
  readonly scale: number;
  readonly hands: readonly Ray[];
  /** A line from a hand or the head to the spot on the model that the person points at. */
  readonly pointer?: readonly [from: Vec3, to: Vec3] | undefined;
}

export interface Avatar {
  readonly name: string;
  readonly color: string;
  readonly pose: AvatarPose;
  /** It is true while the camera looks through this avatar's eyes, when its head would block the view. */
  readonly isWatched: boolean;
}

/** Gives avatars, which move between frames. Times are those of `performance.now()`. */
export interface AvatarSource {
  /** It changes when there is something new to draw. */
  readonly version: ReadonlySignal<unknown>;
  avatarsAt(time: number): Avatar[];
  isMovingAt(time: number): boolean;
}

/** Pages that are shown in the view. Rectangles are in millimetres of paper. */
export interface Paper {
  readonly surface: PaperSurface;
  /** Each page, with the place of its lower left corner. */
  readonly pages: readonly { readonly page: Page; readonly corner: Vec2 }[];
  readonly extent: Rect;
  /** The part to look at. */
  readonly focus: Rect;
  /** It changes when the camera should fit the focus again. */
  readonly focusKey: string;
  /** Whether the paper takes the place of the 3D view. */
  readonly fillsView: boolean;
  /** Whether it lies in the model, where it is see-through. */
  readonly isInModel: boolean;
  /** Whether a controller's ray ends on it. */
  readonly stopsRays: boolean;
}

/** All that features draw over the model, as plain shapes. */
export interface Overlay {
  readonly annotations: ReadonlySignal<readonly OverlayAnnotation[]>;
  readonly lines: ReadonlySignal<readonly Segment[]>;
  readonly avatars: ReadonlySignal<AvatarSource | undefined>;
  readonly paper: ReadonlySignal<Paper | undefined>;
}
