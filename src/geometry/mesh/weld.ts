import { STEPS_PER_METRE } from './shape';

export interface WeldedMesh {
  readonly positions: Float32Array;
  readonly indices: Uint32Array;
}

/** Snaps vertices to the grid, merges those that meet, and drops the triangles that collapse or hold no finite numbers. */
export function weld(positions: Float32Array, indices: Uint32Array): WeldedMesh {
  const vertexCount = positions.length / 3;
  const mask = 2 ** Math.ceil(Math.log2(vertexCount * 2 + 2)) - 1;
  const table = new Int32Array(mask + 1).fill(-1);
  const cells = new Float64Array(positions.length);
  const welded = new Float32Array(positions.length);
  const renumbered = new Int32Array(vertexCount).fill(-1);
  let weldedCount = 0;

  const numberOf = (vertex: number): number => {
    if (renumbered[vertex] !== -1) return renumbered[vertex] ?? -1;
    const x = Math.round(positions[vertex * 3]! * STEPS_PER_METRE);
    const y = Math.round(positions[vertex * 3 + 1]! * STEPS_PER_METRE);
    const z = Math.round(positions[vertex * 3 + 2]! * STEPS_PER_METRE);
    if (!Number.isFinite(x + y + z)) return -1;
    const hash = Math.imul(x, 73856093) ^ Math.imul(y, 19349663) ^ Math.imul(z, 83492791);
    let slot = (hash ^ (hash >>> 15)) & mask;
    for (; table[slot] !== -1; slot = (slot + 1) & mask) {
      const at = table[slot]! * 3;
      if (cells[at] === x && cells[at + 1] === y && cells[at + 2] === z) break;
    }
    if (table[slot] === -1) {
      const at = weldedCount * 3;
      cells[at] = x;
      cells[at + 1] = y;
      cells[at + 2] = z;
      for (let axis = 0; axis < 3; axis++) welded[at + axis] = cells[at + axis]! / STEPS_PER_METRE;
      table[slot] = weldedCount++;
    }
    return (renumbered[vertex] = table[slot]!);
  };

  const kept = new Uint32Array(indices.length);
  let keptCount = 0;
  for (let i = 0; i + 2 < indices.length; i += 3) {
    const a = numberOf(indices[i]!);
    const b = numberOf(indices[i + 1]!);
    const c = numberOf(indices[i + 2]!);
    if (a < 0 || b < 0 || c < 0 || a === b || b === c || c === a) continue;
    kept[keptCount++] = a;
    kept[keptCount++] = b;
    kept[keptCount++] = c;
  }
  return { positions: welded.subarray(0, weldedCount * 3), indices: kept.subarray(0, keptCount) };
}
