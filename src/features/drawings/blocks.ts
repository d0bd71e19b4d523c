import { circle, filled, path, type Primitive, text } from '../../formats/plot/primitives';
import { rectAbout, rectCorners } from '../../geometry/math/rect';
import type { Records } from '../../review/records';
import type { READY_BLOCKS } from './records';

const bar = (from: number, to: number) => rectCorners({ min: [from, 0], max: [to, 0.15] });

/** In metres, drawn to look right at 1:100. */
const READY: Record<(typeof READY_BLOCKS)[number], Primitive[]> = {
  column: [filled(rectCorners(rectAbout([0, 0], [0.3, 0.3])))],
  door: [
    path(rectCorners({ min: [0, 0], max: [0.04, 0.9] }), true),
    { kind: 'arc', at: [0, 0], radius: 0.9, from: 0, sweep: Math.PI / 2 },
  ],
  'north arrow': [
    circle([0, 0], 0.7),
    path(
      [
        [0, 0.7],
        [-0.33, -0.62],
        [0, -0.3],
        [0.33, -0.62],
      ],
      true,
    ),
    filled([
      [0, 0.7],
      [0, -0.3],
      [0.33, -0.62],
    ]),
    text('N', [0, 0.85], 0.3, 'centre'),
  ],
  'scale bar': [path(bar(0, 5), true), ...[0, 2, 4].map((from) => filled(bar(from, from + 1)))],
};

export function blockNamed(
  records: Records,
  id: string,
  factor: number,
): { name: string; block: Primitive[] } {
  const record = records.get(id);
  if (record?.type === 'block')
    return { name: record.name, block: record.paths.map((points) => path(points)) };
  const block = Object.hasOwn(READY, id) ? READY[id as keyof typeof READY] : [];
  if (id !== 'scale bar') return { name: id, block };
  // However it is scaled, its numbers stay true.
  const numberAt = (metres: number) => `${Number((metres * factor).toFixed(3))}`;
  return {
    name: `${id} ${numberAt(5)} m`,
    block: [
      ...block,
      ...[0, 1, 5].map((at) => text(numberAt(at) + (at === 5 ? ' m' : ''), [at, 0.27], 0.2, 'centre')),
    ],
  };
}
