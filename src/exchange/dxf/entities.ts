import { formatLength } from '../../drawing/format';
import type { DrawingItem, Primitive, TextPrimitive } from '../../drawing/primitives';
import { distance2, type Loop } from '../../geometry/polygon';
import type { Vec2 } from '../../geometry/vector';
import { METRIC } from '../../interaction/settings';
import { flatPoint, point, tags, type Handles, type Tag } from './tags';

export const DIMENSION_STYLE = 'Sitewalk';

/** ANSI31's lines are an eighth of a unit apart, so this puts them 50 mm apart. */
const HATCH_SCALE = 0.4;
const NOTE_WIDTH_IN_HEIGHTS = 28;

/** Writes the entities of one block, on one layer. */
export class EntityWriter {
  constructor(
    private readonly handles: Handles,
    private readonly owner: string,
    private readonly layer: string,
  ) {}

  primitive(primitive: Primitive): Tag[] {
    switch (primitive.kind) {
      case 'path':
        return [
          ...this.start('LWPOLYLINE', 'AcDbPolyline'),
          ...tags(90, primitive.points.length, 70, primitive.closed ? 1 : 0),
          ...primitive.points.flatMap((at) => flatPoint(10, at)),
        ];
      case 'dot':
        return [...this.start('CIRCLE', 'AcDbCircle'), ...point(10, primitive.at), [40, primitive.radius]];
      case 'hatch':
        return this.hatch([primitive.region.outer, ...primitive.region.holes], primitive.pattern === 'solid');
      case 'text':
        return this.text(primitive);
    }
  }

  dimension({ from, to }: NonNullable<DrawingItem['dimension']>, label: TextPrimitive, block: string): Tag[] {
    // CAD measures the projected length again in metres, so any other reading is carried as text.
    const isTrueSize = label.text === formatLength(distance2(from, to), METRIC);
    const textCentre: Vec2 = [
      label.at[0] - (Math.sin(label.angle) * label.height) / 2,
      label.at[1] + (Math.cos(label.angle) * label.height) / 2,
    ];
    const ALIGNED_WITH_OWN_BLOCK = 33;
    return [
      ...this.start('DIMENSION', 'AcDbDimension'),
      [2, block],
      ...point(10, to),
      ...point(11, textCentre),
      ...tags(70, ALIGNED_WITH_OWN_BLOCK, 71, 5, 42, distance2(from, to)),
      ...tags(1, isTrueSize ? '<>' : label.text, 3, DIMENSION_STYLE, 100, 'AcDbAlignedDimension'),
      ...point(13, from),
      ...point(14, to),
    ];
  }

  private start(type: string, subclass: string): Tag[] {
    return tags(
      0,
      type,
      5,
      this.handles.next(),
      330,
      this.owner,
      100,
      'AcDbEntity',
      8,
      this.layer,
      100,
      subclass,
    );
  }

  private hatch(loops: readonly Loop[], isSolid: boolean): Tag[] {
    const [OUTER_POLYLINE, INNER_POLYLINE] = [3, 2];
    const offset = (0.125 * HATCH_SCALE) / Math.SQRT2;
    const pattern = tags(
      52,
      0,
      41,
      HATCH_SCALE,
      77,
      0,
      78,
      1,
      53,
      45,
      43,
      0,
      44,
      0,
      45,
      -offset,
      46,
      offset,
      79,
      0,
    );
    return [
      ...this.start('HATCH', 'AcDbHatch'),
      ...point(10, [0, 0]),
      ...tags(
        210,
        0,
        220,
        0,
        230,
        1,
        2,
        isSolid ? 'SOLID' : 'ANSI31',
        70,
        Number(isSolid),
        71,
        0,
        91,
        loops.length,
      ),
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
    const [BOTTOM_LEFT, BOTTOM_CENTRE] = [7, 8];
    const pieces = mtextPieces(text);
    return [
      ...this.start('MTEXT', 'AcDbMText'),
      ...point(10, at),
      ...tags(40, height, 41, align === 'left' ? height * NOTE_WIDTH_IN_HEIGHTS : 0),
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
