import { itemAt } from '../../../geometry/math/lists';
import type { Fragment } from '../../../ifc/body';
import type { Element } from '../../../model/element';
import type { Gpu } from '../../gpu/gpu';
import { GpuBuffer, type VertexAttributes } from '../../gpu/gpu-buffer';
import type { Cell } from './cells';
import { type DrawBatch, type DrawCall, indicesFor, isGlass, type RenderPass } from './draw-batch';

/** An element whose vertices are in the shared vertex buffer. */
export interface MergedElement {
  readonly element: Element;
  readonly fragments: readonly { readonly fragment: Fragment; readonly firstVertex: number }[];
}

interface LevelIndices {
  readonly indices: GpuBuffer;
  readonly countsByCell: number[];
  /** Holds the position of each cell's first index, and after the last cell the total. */
  readonly starts: number[];
}

/** Indices into the shared vertex buffer, laid out by level of detail and then by cell. */
export class MergedBatch implements DrawBatch {
  readonly cells: Cell[] = [];
  readonly indexCounts: number[][] = [];
  private readonly levels: LevelIndices[] = [];

  constructor(
    private readonly gpu: Gpu,
    readonly pass: RenderPass,
    private readonly attributes: VertexAttributes,
  ) {}

  /**
   * Adds the indices of further cells to one level of the batch.
   *
   * @param groups the elements of each cell
   * @param levelOf the level of detail to take from an element's shapes
   */
  appendIndices(
    level: number,
    groups: readonly (readonly MergedElement[])[],
    levelOf: (element: Element) => number,
  ): void {
    const { indices, countsByCell, starts } = this.levels[level] ?? this.createLevel(level);
    const indexLists: Uint32Array[] = [];
    const firstVertices: number[] = [];
    let total = 0;
    for (const group of groups) {
      let cellCount = 0;
      for (const { element, fragments } of group) {
        const shapeLevel = levelOf(element);
        for (const { fragment, firstVertex } of fragments) {
          if (!this.draws(fragment)) continue;
          const list = indicesFor(fragment.shape, this.pass, shapeLevel);
          if (list.length === 0) continue;
          indexLists.push(list);
          firstVertices.push(firstVertex);
          cellCount += list.length;
        }
      }
      countsByCell.push(cellCount);
      starts.push(itemAt(starts, -1) + cellCount);
      total += cellCount;
    }
    indices.append(joinIndices(indexLists, firstVertices, total));
  }

  drawCall(level: number, from: number, to: number): DrawCall {
    const { indices, starts } = itemAt(this.levels, level);
    const start = itemAt(starts, from);
    return { attributes: this.attributes, indices, start, count: itemAt(starts, to) - start };
  }

  dispose(): void {
    for (const { indices } of this.levels) indices.dispose();
  }

  private createLevel(level: number): LevelIndices {
    const created = { indices: new GpuBuffer(this.gpu, 'indices'), countsByCell: [], starts: [0] };
    this.levels[level] = created;
    this.indexCounts[level] = created.countsByCell;
    return created;
  }

  private draws(fragment: Fragment): boolean {
    return this.pass === 'edges' || isGlass(fragment) === (this.pass === 'glass');
  }
}

/** Joins lists of indices, and offsets each list by the number of its first vertex. */
function joinIndices(
  lists: readonly Uint32Array[],
  firstVertices: ArrayLike<number>,
  total: number,
): Uint32Array {
  const joined = new Uint32Array(total);
  let at = 0;
  for (let n = 0; n < lists.length; n++) {
    const list = itemAt(lists, n);
    const firstVertex = firstVertices[n]!;
    for (let i = 0; i < list.length; i++) joined[at++] = list[i]! + firstVertex;
  }
  return joined;
}
