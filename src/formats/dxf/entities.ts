import type { Loop } from '../../geometry/math/polygon';
import { dot2, minus, polar } from '../../geometry/math/rect';
import { traceOf } from '../plot/placement';
import { HATCH_SPACING } from '../plot/plot-primitives';
import type { Dimension, Placement2D, Primitive, TextPrimitive } from '../plot/primitives';
import { colorTags } from './colors';
import { flatPoint, type Handles, point, type Tag, tags } from './tags';

export interface DxfUnits {
  /** Whether the file is a sheet in millimetres, and not the model in metres. */
  readonly isPaper: boolean;
  /** A millimetre of paper, in the file's units. */
  readonly millimetre: number;
}

const inDegrees = (radians: number) => ((((radians * 180) / Math.PI) % 360) + 360) % 360;

/** Writes the entities of one block, on one layer. */
export class EntityWriter {
  constructor(
    private readonly handles: Handles,
    private readonly units: DxfUnits,
    private readonly owner: string,
    private readonly layer: string,
    private readonly color: string | undefined,
  ) {}

  primitive(primitive: Primitive): Tag[] {
    switch (primitive.kind) {
      case 'path':
        return [
          ...this.start('LWPOLYLINE', 'AcDbPolyline'),
          ...tags(90, primitive.points.length, 70, primitive.closed ? 1 : 0),
          ...primitive.points.flatMap((at) => flatPoint(10, at)),
        ];
      case 'arc': {
        const { at, radius, from, sweep } = primitive;
        const isWhole = primitive.sweep >= 2 * Math.PI;
        const circle: Tag[] = [
          ...this.start(isWhole ? 'CIRCLE' : 'ARC', 'AcDbCircle'),
          ...point(10, at),
          [40, radius],
        ];
        return isWhole
          ? circle
          : [...circle, ...tags(100, 'AcDbArc', 50, inDegrees(from), 51, inDegrees(from + sweep))];
      }
      case 'dot':
        return this.hatch([traceOf(primitive).slice(1)], true);
      case 'hatch':
        return this.hatch([primitive.region.outer, ...primitive.region.holes], primitive.pattern === 'solid');
      case 'text':
        return this.text(primitive);
    }
  }

  insert(block: string, { factor, angle, shift }: Placement2D): Tag[] {
    return [
      ...this.start('INSERT', 'AcDbBlockReference'),
      [2, block],
      ...point(10, shift),
      ...tags(41, factor, 42, factor, 43, factor, 50, inDegrees(angle)),
    ];
  }

  dimension(
    { from, to, through, measures, suffix }: Dimension,
    label: TextPrimitive,
    block: string,
    style: string,
  ): Tag[] {
    const ROTATED = 0;
    const THREE_POINT_ANGLE = 5;
    const HAS_OWN_BLOCK = 32;
    const isLength = typeof measures === 'number';
    const common: Tag[] = [
      ...this.start('DIMENSION', 'AcDbDimension'),
      [2, block],
      ...point(10, through),
      ...point(11, polar(label.at, label.angle + Math.PI / 2, label.height / 2)),
      ...tags(70, HAS_OWN_BLOCK + (isLength ? ROTATED : THREE_POINT_ANGLE), 71, 5),
      ...(isLength ? tags(42, Math.abs(dot2(minus(to, from), polar([0, 0], measures, 1)))) : []),
      ...tags(
        1,
        suffix === undefined ? label.text : '<>',
        3,
        style,
        100,
        isLength ? 'AcDbAlignedDimension' : 'AcDb3PointAngularDimension',
      ),
      ...point(13, from),
      ...point(14, to),
    ];
    return [
      ...common,
      ...(isLength ? tags(50, inDegrees(measures), 100, 'AcDbRotatedDimension') : point(15, measures)),
    ];
  }

  private start(type: string, subclass: string): Tag[] {
    const color = this.color === 'by block' ? tags(62, 0) : this.color ? colorTags(this.color) : [];
    return [
      ...tags(0, type, 5, this.handles.next(), 330, this.owner, 100, 'AcDbEntity', 8, this.layer),
      ...color,
      [100, subclass],
    ];
  }

  private hatch(loops: readonly Loop[], isSolid: boolean): Tag[] {
    const OUTER_POLYLINE = 3;
    const INNER_POLYLINE = 2;
    // ANSI31's lines are an eighth of a unit apart.
    const spacing = HATCH_SPACING * this.units.millimetre;
    const pattern = [
      ...tags(52, 0, 41, 8 * spacing, 77, 0, 78, 1),
      ...tags(53, 45, 43, 0, 44, 0),
      ...tags(45, -spacing / Math.SQRT2, 46, spacing / Math.SQRT2, 79, 0),
    ];
    return [
      ...this.start('HATCH', 'AcDbHatch'),
      ...point(10, [0, 0]),
      ...tags(210, 0, 220, 0, 230, 1, 2, isSolid ? 'SOLID' : 'ANSI31'),
      ...tags(70, Number(isSolid), 71, 0, 91, loops.length),
      ...loops.flatMap((loop, i) => [
        ...tags(92, i === 0 ? OUTER_POLYLINE : INNER_POLYLINE, 72, 0, 73, 1, 93, loop.length),
        ...loop.flatMap((at) => flatPoint(10, at)),
        ...tags(97, 0),
      ]),
      ...tags(75, 0, 76, 1),
      ...(isSolid ? [] : pattern),
      [98, 0],
    ];
  }

  private text({ text, at, align, height, angle }: TextPrimitive): Tag[] {
    const BOTTOM_LEFT = 7;
    const BOTTOM_CENTRE = 8;
    const pieces = mtextPieces(text);
    return [
      ...this.start('MTEXT', 'AcDbMText'),
      ...point(10, at),
      ...tags(40, height, 41, 0),
      ...tags(71, align === 'left' ? BOTTOM_LEFT : BOTTOM_CENTRE, 72, 1),
      ...pieces.map((piece, i): Tag => [i < pieces.length - 1 ? 3 : 1, piece]),
      [7, 'Standard'],
      ...point(11, [Math.cos(angle), Math.sin(angle)]),
    ];
  }
}

/** Escapes what MTEXT reads as formatting, and splits the result to fit a tag's 250 bytes. */
function mtextPieces(text: string): string[] {
  const letters = Array.from(text.replace(/\r\n?/g, '\n'));
  const pieces = [''];
  letters.forEach((letter, i) => {
    let escaped = letter;
    if ('\\{}'.includes(letter)) escaped = `\\${letter}`;
    else if (letter === '\n') escaped = '\\P';
    else if (letter === '^') escaped = '^ ';
    else if (letter < ' ') escaped = ' ';
    // %%d and %<field>% are codes. An empty group after the sign breaks them up, and shows nothing.
    else if (letter === '%' && /[%<]/.test(letters[i + 1] ?? '')) escaped = '%{}';
    if (new TextEncoder().encode(pieces.at(-1) + escaped).length > 250) pieces.push('');
    pieces[pieces.length - 1] += escaped;
  });
  return pieces;
}
