import type { AnnotationFigure, ScaledStyle } from '../../../formats/plot/dimensions';
import type { NonEmpty } from '../../../geometry/math/lists';
import type { PlaneFrame } from '../../../geometry/math/plane';
import type { Segment, Vec2, Vec3 } from '../../../geometry/math/vector';
import type { NewAnnotation } from '../../../ifc/write/edits';
import type { Units } from '../../../model/text/units';
import type { Records } from '../../../review/records';
import type { SceneState } from '../../../review/scene/scene-state';
import type { PointCount } from '../../markup';
import type { LayerName } from '../layers';
import type { ViewVolume } from '../view-volume';

export const ENCLOSURES = ['cloud', 'rectangle', 'circle'] as const;

export type Enclosure = (typeof ENCLOSURES)[number];

export const DEFAULT_ENCLOSURE: Enclosure = 'cloud';

/** What an annotation stores, besides its kind, drawing and style. Each kind says what its fields mean. */
export interface AnnotationData {
  /** In project coordinates. */
  readonly points: readonly Vec3[];
  readonly text?: string | undefined;
  readonly direction?: Vec3 | undefined;
  readonly enclosure?: Enclosure | undefined;
  /** The id of a block. */
  readonly block?: string | undefined;
  readonly degrees?: number | undefined;
  readonly factor?: number | undefined;
}

export interface FigureContext {
  readonly frame: PlaneFrame;
  /** The annotation's style at the scale that it is drawn at. */
  readonly pen: ScaledStyle;
  readonly records: Records;
  readonly units: Units;
}

/** An annotation as it has been drawn, at its drawing's own scale. */
export interface DrawnAnnotation {
  readonly figures: readonly AnnotationFigure[];
  readonly frame: PlaneFrame;
  readonly scale: number;
}

/** A point that was picked on a drawing. */
export interface DrawingPoint {
  /** It lies on the drawing's plane, in project coordinates. */
  readonly point: Vec3;
  /** The ends of the line that it snapped to, in the same coordinates. */
  readonly line?: Segment | undefined;
}

/** The model as one drawing sees it. */
export interface ViewedModel {
  readonly volume: ViewVolume;
  readonly sceneState: SceneState;
}

/** What the person has chosen in the Annotate tool's options. */
export interface AnnotateOptions {
  /** A length is measured between its points, or along one axis of the drawing. */
  readonly direction: 'aligned' | 'right' | 'up';
  readonly enclosure: Enclosure;
  readonly block: string;
}

/** All that is known when an annotation is made from picked points. */
export interface AnnotationPicks extends ViewedModel {
  readonly points: NonEmpty<Vec3>;
  /** The last of the points, if the pointer has just picked it. */
  readonly latest: DrawingPoint | undefined;
  readonly options: AnnotateOptions;
  readonly scale: number;
}

/** One click of the Annotate tool. */
export interface AnnotateStep {
  readonly hint: string;
  /** What only places a text or a line should not jump to the building's lines. */
  readonly snaps: boolean;
  /** Whether its point and another of the annotation may be in the same place. */
  readonly mayCoincide: boolean;
}

/** How one mode of the Annotate tool picks its points. */
export interface PickingMode {
  readonly label: string;
  readonly steps: NonEmpty<AnnotateStep>;
  /**
   * `points` takes one click for each step. `line` takes both ends of a line with its first click.
   * `chain` may skip its last step, or repeat it until the person finishes.
   */
  readonly picks: 'points' | 'line' | 'chain';
  /** The option that the tool offers in this mode. */
  readonly option: keyof AnnotateOptions | undefined;
}

/** A handle that is not on one of the annotation's points. Places are in metres on the drawing. */
export interface ExtraHandle {
  readonly id: string;
  readonly at: Vec2;
  changesAt(to: Vec2): Partial<AnnotationData>;
}

/** All that one kind of annotation does. Each file in `kinds/` is one of these. */
export interface AnnotationKind {
  /** Its place in the menu. */
  readonly order: number;
  readonly pointCount: PointCount;
  /** The field that it cannot do without. If that is `text`, the tool prompts for it. */
  readonly requiredField: keyof AnnotationData | undefined;

  readonly layer: LayerName;
  /** How it is drawn in every view and export, in metres on its drawing. */
  readonly figures: (data: AnnotationData, context: FigureContext) => AnnotationFigure[];
  /** Bonsai works its values out from the curves, so those must be just what it expects of the object type. */
  readonly toIfc: (
    data: AnnotationData,
    drawn: DrawnAnnotation,
  ) => Pick<NewAnnotation, 'objectType' | 'curves'>;

  /** The modes of the Annotate tool that make it. */
  readonly modes: NonEmpty<PickingMode>;
  /** Returns undefined while there are too few points to show anything. Throws an InputError if they give no result. */
  readonly fromPicks: (picks: AnnotationPicks) => AnnotationData | undefined;

  /** What the options offer to change once it is chosen, besides its style and its text. */
  readonly editableFields: readonly ('enclosure' | 'degrees' | 'factor')[];
  /** Whether the handle of one point snaps to the drawing's lines. */
  readonly pointSnaps: (data: AnnotationData, index: number) => boolean;
  /** The fields that a drag of one point changes. Throws an InputError if the point cannot go there. */
  readonly movePoint: (
    data: AnnotationData,
    index: number,
    to: DrawingPoint,
    model: ViewedModel,
  ) => Partial<AnnotationData>;
  readonly extraHandles: (data: AnnotationData, frame: PlaneFrame) => ExtraHandle[];
}
