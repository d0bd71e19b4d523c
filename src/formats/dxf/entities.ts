import type { Loop } from '../../geometry/math/polygon';
import type { Vec2 } from '../../geometry/math/vector';
import { dot2, polarOffset, subtract2 } from '../../geometry/math/vector2';
import { polylineOf } from '../plot/placement';
import { HATCH_SPACING } from '../plot/plot-primitives';
import type { Dimension, Placement2D, Primitive, TextPrimitive } from '../plot/primitives';
import { colorTags } from './colors';
import { type HandleAllocator, objectStart, point2d, point3d, subclass, type Tag } from './tags';

export interface DxfUnits {
  /** Whether the file is a sheet in millimetres, and not the model in metres. */
  readonly isPaper: boolean;
  /** A millimetre of paper, in the file's units. */
  readonly millimetre: number;
}

const COLOR_BY_BLOCK = 0;
const DIMENSION_TYPE = { rotated: 0, threePointAngle: 5 };
const DIMENSION_HAS_OWN_BLOCK = 32;
const HATCH_BOUNDARY = { outerPolyline: 3, innerPolyline: 2 };
const TEXT_ATTACHMENT = { middleCentre: 5, bottomLeft: 7, bottomCentre: 8 };
const MOST_BYTES_IN_A_TAG = 250;

/** Converts radians to degrees from 0 to 360. */
const inDegrees = (radians: number) => ((((radians * 180) / Math.PI) % 360) + 360) % 360;

export const entityStart = (type: string, handle: string, owner: string, layer: string): Tag[] => [
  ...objectStart(type, handle, owner),
  subclass('AcDbEntity'),
  [8, layer],
];

/** Writes the entities of one block, on one layer. */
export class EntityWriter {
  /** @param color `#rrggbb`, "by block", or undefined for the layer's colour */
  constructor(
    private readonly handles: HandleAllocator,
    private readonly units: DxfUnits,
    private readonly owner: string,
    private readonly layer: string,
    private readonly color: string | undefined,
  ) {}

  primitive(primitive: Primitive): Tag[] {
    switch (primitive.kind) {
      case 'path':
        return this.polyline(primitive.points, primitive.closed);
      case 'arc':
        return this.arc(primitive);
      case 'dot':
        return this.hatch([polylineOf(primitive).slice(1)], true);
      case 'hatch':
        return this.hatch([primitive.region.outer, ...primitive.region.holes], primitive.pattern === 'solid');
      case 'text':
        return this.text(primitive);
    }
  }

  insert(blockName: string, { factor, angle, shift }: Placement2D): Tag[] {
    return [
      ...this.start('INSERT', 'AcDbBlockReference'),
      [2, blockName],
      ...point3d(10, shift),
      [41, factor], // x scale
      [42, factor], // y scale
      [43, factor], // z scale
      [50, inDegrees(angle)],
    ];
  }

  dimension(dimension: Dimension, label: TextPrimitive, blockName: string, styleName: string): Tag[] {
    const { from, to, through, measures, suffix } = dimension;
    const isLinear = typeof measures === 'number';
    const textCentre = polarOffset(label.at, label.angle + Math.PI / 2, label.height / 2);
    const placementTags: Tag[] = [
      ...this.start('DIMENSION', 'AcDbDimension'),
      [2, blockName],
      ...point3d(10, through),
      ...point3d(11, textCentre),
      [70, DIMENSION_HAS_OWN_BLOCK + (isLinear ? DIMENSION_TYPE.rotated : DIMENSION_TYPE.threePointAngle)],
      [71, TEXT_ATTACHMENT.middleCentre],
    ];
    // CAD replaces "<>" with what it measures.
    const textTags: Tag[] = [
      [1, suffix === undefined ? label.text : '<>'],
      [3, styleName],
    ];
    const endTags = [...point3d(13, from), ...point3d(14, to)];
    if (!isLinear)
      return [
        ...placementTags,
        ...textTags,
        subclass('AcDb3PointAngularDimension'),
        ...endTags,
        ...point3d(15, measures),
      ];
    const measuredLength = Math.abs(dot2(subtract2(to, from), polarOffset([0, 0], measures, 1)));
    return [
      ...placementTags,
      [42, measuredLength],
      ...textTags,
      subclass('AcDbAlignedDimension'),
      ...endTags,
      [50, inDegrees(measures)],
      subclass('AcDbRotatedDimension'),
    ];
  }

  private start(type: string, className: string): Tag[] {
    return [
      ...entityStart(type, this.handles.next(), this.owner, this.layer),
      ...this.ownColorTags(),
      subclass(className),
    ];
  }

  private ownColorTags(): Tag[] {
    if (this.color === 'by block') return [[62, COLOR_BY_BLOCK]];
    return this.color ? colorTags(this.color) : [];
  }

  private polyline(points: readonly Vec2[], isClosed: boolean): Tag[] {
    return [
      ...this.start('LWPOLYLINE', 'AcDbPolyline'),
      [90, points.length],
      [70, Number(isClosed)],
      ...points.flatMap((at) => point2d(10, at)),
    ];
  }

  private arc({ at, radius, from, sweep }: Extract<Primitive, { kind: 'arc' }>): Tag[] {
    const isCircle = sweep >= 2 * Math.PI;
    const circleTags: Tag[] = [
      ...this.start(isCircle ? 'CIRCLE' : 'ARC', 'AcDbCircle'),
      ...point3d(10, at),
      [40, radius],
    ];
    if (isCircle) return circleTags;
    return [...circleTags, subclass('AcDbArc'), [50, inDegrees(from)], [51, inDegrees(from + sweep)]];
  }

  /** @param loops the outer loop, and then the holes */
  private hatch(loops: readonly Loop[], isSolid: boolean): Tag[] {
    return [
      ...this.start('HATCH', 'AcDbHatch'),
      ...point3d(10, [0, 0]), // elevation
      ...point3d(210, [0, 0], 1), // normal
      [2, isSolid ? 'SOLID' : 'ANSI31'],
      [70, Number(isSolid)],
      [71, 0], // not associative
      [91, loops.length],
      ...loops.flatMap((loop, i) => hatchBoundaryTags(loop, i === 0)),
      [75, 0], // even-odd filling
      [76, 1], // a predefined pattern
      ...(isSolid ? [] : diagonalPatternTags(HATCH_SPACING * this.units.millimetre)),
      [98, 0], // no seed points
    ];
  }

  private text({ text, at, align, height, angle }: TextPrimitive): Tag[] {
    const chunks = mtextChunks(text);
    return [
      ...this.start('MTEXT', 'AcDbMText'),
      ...point3d(10, at),
      [40, height],
      [41, 0], // no width to wrap at
      [71, align === 'left' ? TEXT_ATTACHMENT.bottomLeft : TEXT_ATTACHMENT.bottomCentre],
      [72, 1], // left to right
      // The last chunk has code 1, and those before it code 3.
      ...chunks.map((chunk, i): Tag => [i < chunks.length - 1 ? 3 : 1, chunk]),
      [7, 'Standard'], // text style
      ...point3d(11, [Math.cos(angle), Math.sin(angle)]), // direction
    ];
  }
}

function hatchBoundaryTags(loop: Loop, isOuter: boolean): Tag[] {
  return [
    [92, isOuter ? HATCH_BOUNDARY.outerPolyline : HATCH_BOUNDARY.innerPolyline],
    [72, 0], // no bulges
    [73, 1], // closed
    [93, loop.length],
    ...loop.flatMap((at) => point2d(10, at)),
    [97, 0], // no source objects
  ];
}

function diagonalPatternTags(spacing: number): Tag[] {
  return [
    [52, 0], // pattern angle
    [41, 8 * spacing], // pattern scale: ANSI31's lines are an eighth of a unit apart
    [77, 0], // not doubled
    [78, 1], // one family of lines
    [53, 45], // line angle
    [43, 0], // base point x
    [44, 0], // base point y
    [45, -spacing / Math.SQRT2], // offset x
    [46, spacing / Math.SQRT2], // offset y
    [79, 0], // no dashes
  ];
}

/** Escapes what MTEXT reads as formatting, and splits the result into chunks that each fit a tag. */
function mtextChunks(text: string): string[] {
  const letters = Array.from(text.replace(/\r\n?/g, '\n'));
  const encoder = new TextEncoder();
  const chunks: string[] = [];
  let chunk = '';
  letters.forEach((letter, i) => {
    const escaped = escapeForMtext(letter, letters[i + 1]);
    if (encoder.encode(chunk + escaped).length > MOST_BYTES_IN_A_TAG) {
      chunks.push(chunk);
      chunk = '';
    }
    chunk += escaped;
  });
  return [...chunks, chunk];
}

function escapeForMtext(letter: string, nextLetter: string | undefined): string {
  if ('\\{}'.includes(letter)) return `\\${letter}`;
  if (letter === '\n') return '\\P';
  if (letter === '^') return '^ ';
  if (letter < ' ') return ' ';
  // %%d and %<field>% are codes. An empty group after the sign breaks them up, and shows nothing.
  if (letter === '%' && (nextLetter === '%' || nextLetter === '<')) return '%{}';
  return letter;
}
