import type { AnnotationShape } from '../../geometry/annotation-shape';
import type { Transform } from '../../geometry/math/transform';
import type { Segment, Vec3 } from '../../geometry/math/vector';
import type { Hit } from '../../interaction/raycast';
import type { Element } from '../../model/element';
import type { LoadedModel } from '../../model/model';
import type { Units } from '../../model/text/units';
import type { SceneState } from '../../review/scene/scene-state';
import type { MarkupIfc, PointCount } from '../markup';

/** What a measurement stores, besides its kind. */
export interface MeasurementData {
  readonly points: readonly Vec3[];
  /** The normal of the surface whose slope was measured. */
  readonly normal?: Vec3 | undefined;
  /** In cubic metres. */
  readonly volume?: number | undefined;
  /** Easting, northing and height, where the model is georeferenced. */
  readonly onMap?: Vec3 | undefined;
}

/** One click of the Measure tool. */
export interface MeasurementPick {
  readonly point: Vec3;
  /** The surface that was clicked. It is undefined for a point that snapped to an edge or corner, or was typed. */
  readonly hit?: Hit | undefined;
  /** The element under the pointer, also if the point snapped. */
  readonly element?: Element | undefined;
}

/** How a measurement's elements have moved. */
export interface MeasurementMove {
  /** Each point, where its element has taken it. */
  readonly points: readonly Vec3[];
  /** The motion of the first point's element. */
  readonly motion: Transform;
  readonly movesAsOne: boolean;
  readonly models: readonly LoadedModel[];
}

export interface PickStep {
  /** Only a point snaps to corners and edges. */
  readonly picks: 'point' | 'face' | 'element';
  readonly hint: string;
}

/** All that one kind of measurement does. Each file in `kinds/` is one of these. */
export interface MeasurementKind {
  readonly label: string;
  /** Its place in the menu. */
  readonly order: number;
  readonly pointCount: PointCount;
  /** Says what else is wrong with the data, if anything is. The number of points has been checked. */
  readonly validate: (data: MeasurementData) => string | undefined;

  /** What each click picks. */
  readonly steps: readonly [PickStep, ...PickStep[]];
  /**
   * How the picked points are joined. Joined points can be typed or locked to an axis.
   * A `path` or a `loop` repeats its last step until the person finishes it.
   */
  readonly joins: 'nothing' | 'points' | 'path' | 'loop';
  /** For a kind that sometimes needs fewer clicks than it has steps. */
  readonly finishesEarly?: (picks: readonly MeasurementPick[], sceneState: SceneState) => boolean;
  /** Turns the picks into data. Throws an InputError that says why they give no result. */
  readonly measure: (picks: readonly MeasurementPick[], sceneState: SceneState) => MeasurementData;
  /** What a drag of one point does. A result that is no longer known to be square or shortest becomes a distance. */
  readonly whenPointMoves: 'stays' | 'becomes distance' | 'refused';
  /** What else changes when its elements move, for a kind that stores more than where its points are. */
  readonly follow?: (data: MeasurementData, move: MeasurementMove) => Partial<MeasurementData>;

  /** Whether the tool's options offer percent, degrees and ratio. */
  readonly offersSlopeUnits?: boolean;
  /** The result as it is shown. */
  readonly format: (data: MeasurementData, units: Units) => string;
  /** What else there is to know of it, or an empty text. */
  readonly details: (data: MeasurementData, units: Units) => string;
  /** The result as one number that a spreadsheet can add up, in metric units. Undefined if there is no such number. */
  readonly csvValue: (data: MeasurementData) => readonly [value: number, unit: string] | undefined;
  /** How it is drawn in the view and in DXF, PDF and SVG. `text` is the formatted result. */
  readonly shapes: (data: MeasurementData, text: string, units: Units) => AnnotationShape[];
  /** The lines that a pointer can pick it by. */
  readonly segments: (data: MeasurementData) => Segment[];
  readonly toIfc: (data: MeasurementData) => MarkupIfc;
}
