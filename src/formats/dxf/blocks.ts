import { tickAt } from '../plot/dimensions';
import type { Dimension, Primitive } from '../plot/primitives';
import type { DimensionStyle } from '../plot/styles';
import { nearestColorIndex } from './colors';
import { type DxfUnits, entityStart, EntityWriter } from './entities';
import { type HandleAllocator, point3d, subclass, type Tag } from './tags';

export interface DxfBlock {
  readonly name: string;
  readonly handle: string;
  /** Only model space and paper space have a layout. */
  readonly layout?: { readonly name: string; readonly handle: string };
  readonly content: Tag[];
}

/** An entry in one of the symbol tables. It is given a handle when it is written, unless it has one. */
export interface TableEntry {
  readonly name: string;
  readonly body: Tag[];
  readonly handle?: string;
}

/** These are the names of CAD's own arrowheads. The filled arrow is the one that has no name. */
const ARROWHEAD_BLOCKS: Record<DimensionStyle['tick'], string | undefined> = {
  diagonal: '_OBLIQUE',
  arrow: '_CLOSEDBLANK',
  'open arrow': '_OPEN',
  dot: '_DOTSMALL',
  'filled arrow': undefined,
  'filled circle': '_DOT',
  'filled square': '_BOXFILLED',
  none: '_NONE',
};

const BARRED_FROM_NAMES = /[<>/\\":;?*|,=`^\p{Cc}]|^_/gu;
const LONGEST_NAME = 60;

/** Holds the blocks and dimension styles of one file. Each is defined when it is first used. */
export class DxfDefinitions {
  readonly modelSpace: DxfBlock;
  readonly blocks: DxfBlock[];
  readonly dimensionStyles: TableEntry[] = [];
  private readonly namesByContent = new Map<string, string>();

  constructor(
    private readonly handles: HandleAllocator,
    private readonly units: DxfUnits,
  ) {
    const layoutBlock = (name: string, layoutName: string): DxfBlock => ({
      name,
      handle: handles.next(),
      layout: { name: layoutName, handle: handles.next() },
      content: [],
    });
    this.modelSpace = layoutBlock('*Model_Space', 'Model');
    this.blocks = [this.modelSpace, layoutBlock('*Paper_Space', 'Layout1')];
  }

  /** Defines the anonymous block that shows one dimension, and gives its name. */
  defineDimensionBlock(primitives: readonly Primitive[], layer: string): string {
    return this.defineBlock(`*D${this.blocks.length - 1}`, primitives, layer).name;
  }

  /** Gives the name of the block that holds these primitives. */
  blockNameFor(preferredName: string, primitives: readonly Primitive[]): string {
    const contentKey = JSON.stringify([preferredName, primitives]);
    return this.defineOnce(contentKey, preferredName, (name) => this.defineBlock(name, primitives));
  }

  /** Gives the name of a style with which CAD draws the dimension as it is here, also after it has been edited. */
  styleNameFor(dimension: Dimension): string {
    const { style, scale, suffix } = dimension;
    const contentKey = JSON.stringify([style, scale, suffix ?? '']);
    const preferredName = this.units.isPaper ? `${style.name} 1-${scale}` : style.name;
    return this.defineOnce(contentKey, preferredName, (name) => {
      this.dimensionStyles.push({ name, body: this.dimensionStyleTags(dimension) });
    });
  }

  /** Gives the content of the BLOCKS section. */
  blockTags(): Tag[] {
    return this.blocks.flatMap(({ name, handle, content }): Tag[] => {
      const marker = (type: string, className: string): Tag[] => [
        ...entityStart(type, this.handles.next(), handle, '0'),
        subclass(className),
      ];
      const isAnonymous = name.startsWith('*D');
      return [
        ...marker('BLOCK', 'AcDbBlockBegin'),
        [2, name],
        [70, Number(isAnonymous)],
        ...point3d(10, [0, 0]), // base point
        [3, name],
        [1, ''], // path of an external reference
        ...content,
        ...marker('ENDBLK', 'AcDbBlockEnd'),
      ];
    });
  }

  /** On layer 0, a block takes the layer of what inserts it. */
  private defineBlock(name: string, primitives: readonly Primitive[], layer = '0'): DxfBlock {
    const handle = this.handles.next();
    const writer = new EntityWriter(this.handles, this.units, handle, layer, 'by block');
    const block = { name, handle, content: primitives.flatMap((primitive) => writer.primitive(primitive)) };
    this.blocks.push(block);
    return block;
  }

  private dimensionStyleTags({ style, scale, suffix }: Dimension): Tag[] {
    const { millimetre, isPaper } = this.units;
    const isInMillimetres = style.units === 'millimetres';
    const lengthFactor = (isPaper ? scale / 1000 : 1) * (isInMillimetres ? 1000 : 1);
    const color = nearestColorIndex(style.color);
    const tags: Tag[] = [
      [70, 0], // flags
      [3, `<>${suffix ?? ''}`], // DIMPOST: the text around the number
      [40, millimetre], // DIMSCALE: the scale of all sizes
      [41, style.textSize], // DIMASZ: arrowhead size
      [42, style.gap], // DIMEXO: extension line offset
      [44, style.overshoot], // DIMEXE: extension line overshoot
      [140, style.textSize], // DIMTXT: text height
      [144, lengthFactor], // DIMLFAC: the scale of measured lengths
      [147, style.textOffset], // DIMGAP: the gap between line and text
      [73, 0], // DIMTIH: text inside is not kept horizontal
      [74, 0], // DIMTOH: text outside is not kept horizontal
      [77, 1], // DIMTAD: text stands above the line
      [78, 0], // DIMZIN: trailing zeros stay
      [176, color], // DIMCLRD: dimension line colour
      [177, color], // DIMCLRE: extension line colour
      [178, color], // DIMCLRT: text colour
      [271, isInMillimetres ? 0 : 3], // DIMDEC: decimal places
      [278, '.'.charCodeAt(0)], // DIMDSEP: decimal separator
    ];
    const arrowhead = this.arrowheadBlockFor(style.tick);
    if (arrowhead) tags.push([342, arrowhead.handle]); // DIMBLK
    return tags;
  }

  private arrowheadBlockFor(tick: DimensionStyle['tick']): DxfBlock | undefined {
    const name = ARROWHEAD_BLOCKS[tick];
    if (!name) return undefined;
    return (
      this.blocks.find((block) => block.name === name) ?? this.defineBlock(name, tickAt([0, 0], 0, tick, 1))
    );
  }

  /** Gives the name under which some content is defined, and defines it if it is new. */
  private defineOnce(contentKey: string, preferredName: string, define: (name: string) => void): string {
    const knownName = this.namesByContent.get(contentKey);
    if (knownName !== undefined) return knownName;
    const name = this.unusedName(preferredName);
    this.namesByContent.set(contentKey, name);
    define(name);
    return name;
  }

  /** Names must differ whatever their case, and many signs are barred from them. */
  private unusedName(preferredName: string): string {
    const legalName =
      preferredName.replace(BARRED_FROM_NAMES, '-').slice(0, LONGEST_NAME).trim() || 'Unnamed';
    const taken = new Set([...this.namesByContent.values()].map((name) => name.toLowerCase()));
    let name = legalName;
    for (let number = 2; taken.has(name.toLowerCase()); number++) name = `${legalName} ${number}`;
    return name;
  }
}
