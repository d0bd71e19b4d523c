import { MODEL_TEXT_HEIGHT, piecePrimitives, planeOfPiece } from '../drawing/annotations';
import { capitalised } from '../drawing/format';
import { piecesOf, type Piece } from '../drawing/markup-pieces';
import { fromPlane } from '../geometry/plane';
import { addScaled, subtract, tidy, UP, X_AXIS, type Vec3 } from '../geometry/vector';
import type { AnnotationText, NewAnnotation } from '../ifc/write/annotations';
import type { Units } from '../interaction/settings';
import { pointsOf, withPoints, type Markup } from '../review/markups';

const LETTER_WIDTH_IN_HEIGHTS = 0.75;
const LINE_PITCH_IN_HEIGHTS = 1.6;

const OBJECT_TYPES: Record<string, NewAnnotation['objectType'] | undefined> = {
  ...Object.fromEntries(
    ['distance', 'polyline', 'perpendicular', 'gap', 'clearance'].map((kind) => [kind, 'DIMENSION'] as const),
  ),
  ...Object.fromEntries(['area', 'stroke', 'arrow'].map((kind) => [kind, 'LINEWORK'] as const)),
  angle: 'ANGLE',
  level: 'PLAN_LEVEL',
  slope: 'SLOPE_PERCENT',
  cloud: 'REVISION_CLOUD',
};

/** Bonsai works its values out from the curves, so those are just what it expects of each kind. */
export function annotationFor(markup: Markup, units: Units): Omit<NewAnnotation, 'container' | 'created'> {
  const pieces = piecesOf(markup, units);
  const points = pointsOf(markup);
  const origin = points[0]!;
  const kind = markup.type === 'note' ? 'note' : markup.kind;
  const isFlatSlope = kind === 'slope' && pieces[0]?.kind === 'leader';
  const objectType = (isFlatSlope ? undefined : OBJECT_TYPES[kind]) ?? 'TEXT_LEADER';
  const curves =
    kind === 'angle' || kind === 'polyline'
      ? [points]
      : kind === 'cloud'
        ? [[...points, origin]]
        : kind === 'level'
          ? [[origin, addScaled(origin, X_AXIS, 4 * MODEL_TEXT_HEIGHT)]]
          : pieces.flatMap((piece) => curvesOf(piece, kind === 'arrow'));
  // Its id, time and author have their own places in IFC.
  const local = withPoints(
    markup,
    (at) => tidy(subtract(at, origin)),
    (normal) => normal,
  );
  const fields = { ...local, id: undefined, created: undefined, author: undefined, owner: undefined };
  const name = kind === 'distance' ? 'Measurement' : capitalised(kind);
  return {
    globalId: markup.id,
    objectType,
    name,
    origin,
    curves,
    texts: pieces.flatMap(textsOf),
    json: JSON.stringify(fields),
  };
}

/** @param withHead whether an arrow's head is lines too, as it must be where no program would add one */
function curvesOf(piece: Piece, withHead: boolean): (readonly Vec3[])[] {
  if (piece.kind === 'label') return [];
  if (piece.kind !== 'leader' && !withHead) return [piece.points];
  const frame = planeOfPiece(piece, UP);
  return piecePrimitives(piece, frame, MODEL_TEXT_HEIGHT).flatMap((primitive) =>
    primitive.kind === 'path' ? [primitive.points.map((at) => fromPlane(frame, at))] : [],
  );
}

function textsOf(piece: Piece): AnnotationText[] {
  const frame = planeOfPiece(piece, UP);
  return piecePrimitives(piece, frame, MODEL_TEXT_HEIGHT).flatMap((label): AnnotationText[] => {
    if (label.kind !== 'text') return [];
    const lines = label.text.split('\n');
    const width = Math.max(...lines.map((line) => line.length)) * label.height * LETTER_WIDTH_IN_HEIGHTS;
    const size = [width, lines.length * label.height * LINE_PITCH_IN_HEIGHTS] as const;
    const alignment = label.align === 'left' ? 'bottom-left' : 'bottom-middle';
    return [
      {
        literal: label.text,
        at: fromPlane(frame, label.at),
        alignment,
        right: frame.right,
        normal: frame.normal,
        size,
      },
    ];
  });
}
