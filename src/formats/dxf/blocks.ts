import { tickAt } from '../plot/dimensions';
import type { Dimension, Primitive } from '../plot/primitives';
import type { DimensionStyle } from '../plot/styles';
import { colorIndex } from './colors';
import { type DxfUnits, EntityWriter } from './entities';
import { type Handles, point, type Tag, tags } from './tags';

export interface Block {
  readonly name: string;
  readonly handle: string;
  /** Set for model space and paper space. */
  readonly layout?: { readonly name: string; readonly handle: string };
  readonly content: Tag[];
}

/** As CAD names its own arrowheads. The filled arrow is the one that has no name. */
const ARROWS: Record<DimensionStyle['tick'], string | undefined> = {
  diagonal: '_OBLIQUE',
  arrow: '_CLOSEDBLANK',
  'open arrow': '_OPEN',
  dot: '_DOTSMALL',
  'filled arrow': undefined,
  'filled circle': '_DOT',
  'filled square': '_BOXFILLED',
  none: '_NONE',
};

/** The blocks and dimension styles of one file, each defined when it is first used. */
export class Definitions {
  readonly blocks: Block[];
  readonly dimensionStyles: { name: string; body: Tag[] }[] = [];
  private readonly names = new Map<string, string>();

  constructor(
    private readonly handles: Handles,
    private readonly units: DxfUnits,
  ) {
    const space = (name: string, layout: string): Block => ({
      name,
      handle: handles.next(),
      layout: { name: layout, handle: handles.next() },
      content: [],
    });
    this.blocks = [space('*Model_Space', 'Model'), space('*Paper_Space', 'Layout1')];
  }

  /** On layer 0, a block takes the layer of what inserts it. */
  define(name: string, primitives: readonly Primitive[], layer = '0'): Block {
    const handle = this.handles.next();
    const writer = new EntityWriter(this.handles, this.units, handle, layer, 'by block');
    this.blocks.push({
      name,
      handle,
      content: primitives.flatMap((primitive) => writer.primitive(primitive)),
    });
    return this.blocks.at(-1)!;
  }

  blockFor(wanted: string, primitives: readonly Primitive[]): string {
    return this.once(JSON.stringify([wanted, primitives]), wanted, (name) => this.define(name, primitives));
  }

  /** With it CAD draws the dimension as it is here, also after it has been edited. */
  styleFor({ style, scale, suffix }: Dimension): string {
    const { millimetre, isPaper } = this.units;
    const perUnit = (isPaper ? scale / 1000 : 1) * (style.units === 'millimetres' ? 1000 : 1);
    return this.once(
      JSON.stringify([style, scale, suffix ?? '']),
      isPaper ? `${style.name} 1-${scale}` : style.name,
      (name) => {
        const arrow = ARROWS[style.tick];
        const block =
          arrow &&
          (this.blocks.find((each) => each.name === arrow) ??
            this.define(arrow, tickAt([0, 0], 0, style.tick, 1)));
        const color = colorIndex(style.color);
        const body = [
          ...tags(
            70,
            0,
            3,
            `<>${suffix ?? ''}`,
            40,
            millimetre,
            41,
            style.textSize,
            42,
            style.gap,
            44,
            style.overshoot,
            140,
            style.textSize,
            144,
            perUnit,
            147,
            style.textOffset,
          ),
          ...tags(
            73,
            0,
            74,
            0,
            77,
            1,
            78,
            0,
            176,
            color,
            177,
            color,
            178,
            color,
            271,
            style.units === 'millimetres' ? 0 : 3,
            278,
            46,
          ),
          ...(block ? tags(342, block.handle) : []),
        ];
        this.dimensionStyles.push({ name, body });
      },
    );
  }

  blockTags(): Tag[] {
    return this.blocks.flatMap(({ name, handle, content }) => {
      const start = (type: string, subclass: string) =>
        tags(0, type, 5, this.handles.next(), 330, handle, 100, 'AcDbEntity', 8, '0', 100, subclass);
      const isAnonymous = name.startsWith('*D');
      return [
        ...start('BLOCK', 'AcDbBlockBegin'),
        ...tags(2, name, 70, Number(isAnonymous)),
        ...point(10, [0, 0]),
        ...tags(3, name, 1, ''),
        ...content,
        ...start('ENDBLK', 'AcDbBlockEnd'),
      ];
    });
  }

  /** Names must differ whatever their case, and many signs are barred from them. */
  private once(key: string, wanted: string, define: (name: string) => void): string {
    if (this.names.has(key)) return this.names.get(key)!;
    const safe =
      wanted
        .replace(/[<>/\\":;?*|,=`^\p{Cc}]|^_/gu, '-')
        .slice(0, 60)
        .trim() || 'Unnamed';
    const taken = new Set([...this.names.values()].map((name) => name.toLowerCase()));
    let name = safe;
    for (let number = 2; taken.has(name.toLowerCase()); number++) name = `${safe} ${number}`;
    this.names.set(key, name);
    define(name);
    return name;
  }
}
