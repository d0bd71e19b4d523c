import { circle, filled, path, type Primitive, text } from '../../../formats/plot/primitives';
import { centredRect, rectCorners } from '../../../geometry/math/rect';
import type { Vec2 } from '../../../geometry/math/vector';
import type { Records } from '../../../review/records';

interface BuiltInBlock {
  /** In metres, drawn to look right at 1:100. */
  readonly primitives: readonly Primitive[];
  /** A symbol is placed at the same size on paper at every scale. Any other block has a real size. */
  readonly isSymbol: boolean;
}

const SCALE_BAR = 'scale bar';
/** In metres. */
const SCALE_BAR_LENGTH = 5;

export const DEFAULT_BLOCK = 'north arrow';

const barCorners = (from: number, to: number) => rectCorners({ min: [from, 0], max: [to, 0.15] });

const column = [filled(rectCorners(centredRect([0, 0], [0.3, 0.3])))];

const door: Primitive[] = [
  path(rectCorners({ min: [0, 0], max: [0.04, 0.9] }), true),
  { kind: 'arc', at: [0, 0], radius: 0.9, from: 0, sweep: Math.PI / 2 },
];

function northArrow(): Primitive[] {
  const tip: Vec2 = [0, 0.7];
  const notch: Vec2 = [0, -0.3];
  const leftTail: Vec2 = [-0.33, -0.62];
  const rightTail: Vec2 = [0.33, -0.62];
  return [
    circle([0, 0], 0.7),
    path([tip, leftTail, notch, rightTail], true),
    filled([tip, notch, rightTail]),
    text('N', [0, 0.85], 0.3, 'centre'),
  ];
}

const scaleBar = [
  path(barCorners(0, SCALE_BAR_LENGTH), true),
  ...[0, 2, 4].map((from) => filled(barCorners(from, from + 1))),
];

/** A built-in block's name is also its id. */
const BUILT_IN_BLOCKS = new Map<string, BuiltInBlock>([
  ['column', { primitives: column, isSymbol: false }],
  ['door', { primitives: door, isSymbol: false }],
  [DEFAULT_BLOCK, { primitives: northArrow(), isSymbol: true }],
  [SCALE_BAR, { primitives: scaleBar, isSymbol: true }],
]);

export const BUILT_IN_BLOCK_NAMES = [...BUILT_IN_BLOCKS.keys()];

export const isSymbolBlock = (id: string): boolean => BUILT_IN_BLOCKS.get(id)?.isSymbol ?? false;

interface BlockDefinition {
  readonly name: string;
  readonly block: readonly Primitive[];
}

/** The numbers follow the factor that the bar is placed with, so that they stay true. */
function numberedScaleBar(factor: number): BlockDefinition {
  const numberAt = (x: number) => `${Number((x * factor).toFixed(3))}`;
  const label = (words: string, x: number) => text(words, [x, 0.27], 0.2, 'centre');
  const fullLength = `${numberAt(SCALE_BAR_LENGTH)} m`;
  return {
    name: `${SCALE_BAR} ${fullLength}`,
    block: [...scaleBar, label(numberAt(0), 0), label(numberAt(1), 1), label(fullLength, SCALE_BAR_LENGTH)],
  };
}

/** Finds a block among the records and the built-in ones. An unknown id gives an empty block. */
export function blockWithId(records: Records, id: string, factor: number): BlockDefinition {
  const record = records.get(id);
  if (record?.type === 'block')
    return { name: record.name, block: record.paths.map((points) => path(points)) };
  if (id === SCALE_BAR) return numberedScaleBar(factor);
  return { name: id, block: BUILT_IN_BLOCKS.get(id)?.primitives ?? [] };
}
