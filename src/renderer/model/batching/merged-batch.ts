import type { Fragment } from '../../../ifc/body';
import type { Element } from '../../../model/element';
import type { Gpu } from '../../gpu/gpu';
import { GpuBuffer } from '../../gpu/gpu-buffer';
import type { Cell } from './cells';
import { type Draw, type DrawBatch, indicesFor, isGlass, type Pass } from './draw-batch';

/** An element whose vertices are in the shared buffer. */
export interface Resident {
  readonly element: Element;
  readonly fragments: readonly { readonly fragment: Fragment; readonly firstVertex: number }[];
}

/** Indices into the shared vertices, laid out level by level and cell by cell. */
export class MergedBatch implements DrawBatch {
  readonly cells: Cell[] = [];
  readonly sizes: number[][] = [];
  private readonly levels: { indices: GpuBuffer; starts: number[] }[] = [];

  constructor(
    private readonly gpu: Gpu,
    readonly pass: Pass,
    private readonly attributes: Draw['attributes'],
  ) {}

  /** Adds one level's indices for further cells. `levelOf` says which of its own levels an element gives. */
  append(
    level: number,
    groups: readonly (readonly Resident[])[],
    levelOf: (element: Element) => number,
  ): void {
    const { indices, starts } = (this.levels[level] ??= {
      indices: new GpuBuffer(this.gpu, 'indices'),
      starts: [0],
    });
    const lists: Uint32Array[] = [];
    const firstVertices: number[] = [];
    let total = 0;
    for (const group of groups) {
      const before = total;
      for (const { element, fragments } of group) {
        const own = levelOf(element);
        for (const { fragment, firstVertex } of fragments) {
          if (this.pass !== 'edges' && isGlass(fragment) !== (this.pass === 'glass')) continue;
          const list = indicesFor(fragment.shape, this.pass, own);
          if (list.length === 0) continue;
          lists.push(list);
          firstVertices.push(firstVertex);
          total += list.length;
        }
      }
      (this.sizes[level] ??= []).push(total - before);
      starts.push(starts.at(-1)! + total - before);
    }
    indices.append(renumbered(lists, firstVertices, total));
  }

  draw(level: number, from: number, to: number): Draw {
    const { indices, starts } = this.levels[level]!;
    return { attributes: this.attributes, indices, start: starts[from]!, count: starts[to]! - starts[from]! };
  }

  dispose(): void {
    for (const { indices } of this.levels) indices.dispose();
  }
}

function renumbered(
  lists: readonly Uint32Array[],
  firstVertices: readonly number[],
  total: number,
): Uint32Array {
  const indices = new Uint32Array(total);
  for (let n = 0, at = 0; n < lists.length; n++) {
    const list = lists[n]!;
    const first = firstVertices[n]!;
    for (let i = 0; i < list.length; i++) indices[at++] = list[i]! + first;
  }
  return indices;
}
