import type { Axes } from '../../geometry/math/axes';
import type { Vec3 } from '../../geometry/math/vector';
import type { Snap } from '../../geometry/mesh/snapping';
import type { Element } from '../../model/element';
import type { ReviewCommand } from '../../review/commands';
import type { Pointer } from '../pointer';
import type { Motion } from './motion';

export type Channel = 'translate' | 'rotate' | 'scale' | 'face' | 'parameter' | 'grab';

/** Something to drag. It says where it is, how it may move, and what a movement means. */
export interface Handle {
  readonly id: string;
  readonly channel: Channel;
  /**
   * How it is drawn. `arrow`, `stub` and `knob` are shafts along its axis, and `square` lies between its two axes.
   * `pad`, `disc`, `dot` and `cube` sit at its origin. `ring` and the larger `halo` go round its axis.
   */
  readonly style:
    | 'arrow'
    | 'stub'
    | 'knob'
    | 'pad'
    | 'square'
    | 'disc'
    | 'dot'
    | 'cube'
    | 'ring'
    | 'halo'
    | 'border'
    | 'none';
  /** The corners of a handle in the `border` style. */
  readonly outline?: readonly Vec3[];
  readonly origin: Vec3;
  /** It slides along one axis or within two. A ring turns about its one. */
  readonly axes: readonly [Vec3] | readonly [Vec3, Vec3];
  readonly colorName: 'x' | 'y' | 'z' | 'accent' | 'halo';
  /** The axes along which it moves in steps, where those are not its own. */
  readonly grid?: Axes;
  /** A finer step than the person's own, in metres, for a handle that needs one. */
  readonly step?: number;
  /** Whether it is a point on the model, and so goes to whatever the pointer snaps to. */
  readonly isPoint?: boolean;
  /** What such a point snaps to, where that is not the model. */
  snapsTo?(pointer: Pointer): Snap | undefined;
  /** A scale handle has 1 here for each axis that it scales, and 0 for the others. */
  readonly scaledAxes?: Vec3;
  /** The length that it sets, where it sets one. That is then what is shown, and what can be typed. */
  readonly size?: { readonly name: string; readonly metres: number };
  /** The elements that it changes. A drag never snaps to these, and shows where they clash with others. */
  readonly elements?: readonly Element[];
  /** How far the target reaches from the origin in a direction, so that its side can be laid against something. */
  readonly extentAlong?: ((direction: Vec3) => number) | undefined;
  /** The command for a drag that has come this far from its start. */
  commandFor(total: Motion): ReviewCommand;
}
