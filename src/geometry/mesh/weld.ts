import { STEPS_PER_METRE } from './shape';

export interface WeldedMesh {
  readonly positions: Float32Array;
  readonly indices: Uint32Array;
}

/** Snaps vertices to the grid, merges those that meet, and drops the triangles that collapse or hold no finite numbers. */
export function weld(positions: Float32Array, indices: Uint32Array): WeldedMesh {
  const vertexCount = positions.length / 3;
  const mask = 2 ** Math.ceil(Math.log2(vertexCount * 2 + 2)) - 1;
  /** This hash table of the welded vertices uses linear probing. */
  const table = new Int32Array(mask + 1).fill(-1);
  const gridPoints = new Float64Array(positions.length);
  const weldedPositions = new Float32Array(positions.length);
  const remap = new Int32Array(vertexCount).fill(-1);
  let weldedCount = 0;

  /** Returns -1 for a vertex that is out of range or not finite. */
  const weldVertex = (vertex: number): number => {
    if (remap[vertex] !== -1) return remap[vertex] ?? -1;
    const x = Math.round(positions[vertex * 3]! * STEPS_PER_METRE);
    const y = Math.round(positions[vertex * 3 + 1]! * STEPS_PER_METRE);
    const z = Math.round(positions[vertex * 3 + 2]! * STEPS_PER_METRE);
    if (!Number.isFinite(x + y + z)) return -1;
    const hash = Math.imul(x, 73856093) ^ Math.imul(y, 19349663) ^ Math.imul(z, 83492791);
    let slot = (hash ^ (hash >>> 15)) & mask;
    for (; table[slot] !== -1; slot = (slot + 1) & mask) {
      const at = table[slot]! * 3;
      if (gridPoints[at] === x && gridPoints[at + 1] === y && gridPoints[at + 2] === z) break;
    }
    if (table[slot] === -1) {
      const at = weldedCount * 3;
      gridPoints[at] = x;
      gridPoints[at + 1] = y;
      gridPoints[at + 2] = z;
      for (let axis = 0; axis < 3; axis++)
        weldedPositions[at + axis] = gridPoints[at + axis]! / STEPS_PER_METRE;
      table[slot] = weldedCount;
      weldedCount++;
    }
    remap[vertex] = table[slot]!;
    return table[slot]!;
  };

  const weldedIndices = new Uint32Array(indices.length);
  let indexCount = 0;
  for (let i = 0; i + 2 < indices.length; i += 3) {
    const a = weldVertex(indices[i]!);
    const b = weldVertex(indices[i + 1]!);
    const c = weldVertex(indices[i + 2]!);
    if (a < 0 || b < 0 || c < 0 || a === b || b === c || c === a) continue;
    weldedIndices[indexCount++] = a;
    weldedIndices[indexCount++] = b;
    weldedIndices[indexCount++] = c;
  }
  return {
    positions: weldedPositions.subarray(0, weldedCount * 3),
    indices: weldedIndices.subarray(0, indexCount),
  };
}
