import type * as z from 'zod/mini';
import type { Axes } from '../../geometry/math/axes';
import type { NonEmpty } from '../../geometry/math/lists';
import type { Loop } from '../../geometry/math/polygon';
import type { Vec3 } from '../../geometry/math/vector';
import type { Solid } from '../../geometry/mesh/solid';
import type { ProposalClass } from '../../ifc/write/edits';
import type { IconName } from '../../ui/icons';

export interface PlacedSolids {
  /** The shape's own origin and axes. */
  readonly axes: Axes;
  /** The solids are given within those axes. */
  readonly solids: readonly Solid[];
}

/** A length of a shape, whose handle slides along one direction. */
export interface SizeParameter<Shape> {
  readonly name: string;
  readonly at: Vec3;
  readonly along: Vec3;
  readonly metres: number;
  /** In metres, for a size that needs a finer step than the person's. */
  readonly step?: number | undefined;
  withSize(metres: number): Shape;
}

/** A point of a shape, whose handle slides in plan. */
export interface PointParameter<Shape> {
  readonly name: string;
  readonly at: Vec3;
  /** Whether a second handle changes the point's height. */
  readonly hasHeightHandle?: boolean;
  withPoint(point: Vec3): Shape;
}

/** Something that a handle changes. Its points and directions are in the coordinates that the shape is stored in. */
export type ShapeParameter<Shape> = SizeParameter<Shape> | PointParameter<Shape>;

/** How the Propose tool draws one kind of shape. */
export interface ShapePicking<Shape> {
  /** What to ask for at each point. The last hint repeats for a shape that takes any number of points. */
  readonly hints: NonEmpty<string>;
  readonly fewestPoints: number;
  /** The tool finishes by itself at this many points. */
  readonly mostPoints: number;
  /** A loop is finished by picking its first point again, and may cross itself until then. */
  readonly isLoop: boolean;
  /** How far off a surface the points lie, in metres. Undefined keeps them all level with the first. */
  readonly clearance: number | undefined;
  /** The sizes that no point gives start at usual values, which handles can then change. */
  shapeFrom(points: readonly [Vec3, Vec3, ...Vec3[]], firstNormal: Vec3): Shape;
}

export interface ShapeBehaviour<Shape> {
  readonly label: string;
  readonly icon: IconName;
  /** Its place in the menu. */
  readonly order: number;
  readonly ifcClass: ProposalClass;
  /** Whether it can be scaled by a different factor along each axis. */
  readonly canStretch: boolean;
  readonly picking: ShapePicking<Shape>;
  /** Undefined for a kind that cannot have holes. A hole is picked in the same way as the shape. */
  readonly holes: { add(shape: Shape, hole: Loop): Shape } | undefined;
  /** Both the view and the IFC are made from these. Throws an InputError if the shape makes no solid. */
  solids(shape: Shape): PlacedSolids;
  parameters(shape: Shape): ShapeParameter<Shape>[];
}

/** All that one kind of proposed shape does. Each file in `kinds/` is one of these. */
export interface ShapeKind<Shape> extends ShapeBehaviour<Shape> {
  readonly schema: z.ZodMiniType<Shape> & z.core.$ZodTypeDiscriminable;
  /** What each field must be, for error messages. Kinds that share a field's name must say the same of it. */
  readonly expected: Readonly<Record<Exclude<keyof Shape, 'kind'>, string>>;
}
