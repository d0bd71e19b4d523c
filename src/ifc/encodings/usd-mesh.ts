import type { Vec3 } from '../../geometry/math/vector';
import { isJsonObject } from './json';

const isPoint = (value: unknown): value is Vec3 =>
  Array.isArray(value) && value.length === 3 && value.every(Number.isFinite);

/** Checks and triangulates the value of a node's mesh attribute. Returns undefined if it is damaged. */
export function readTriangles(mesh: unknown): { points: Vec3[]; indices: number[] } | undefined {
  if (!isJsonObject(mesh)) return undefined;
  const { points, faceVertexIndices, faceVertexCounts } = mesh;
  if (!Array.isArray(points) || !Array.isArray(faceVertexIndices) || !points.every(isPoint)) return undefined;
  const corners = faceVertexIndices as unknown[];
  // Faces are triangles, unless their sizes are given.
  const indices = Array.isArray(faceVertexCounts)
    ? triangulateFans(corners, faceVertexCounts as number[])
    : [...corners];
  const isIndex = (index: unknown): index is number =>
    typeof index === 'number' && Number.isInteger(index) && index >= 0 && index < points.length;
  if (indices.length === 0 || indices.length % 3 !== 0 || !indices.every(isIndex)) return undefined;
  return { points, indices };
}

function triangulateFans(corners: readonly unknown[], cornerCounts: readonly number[]): unknown[] {
  const triangles: unknown[] = [];
  let start = 0;
  for (const count of cornerCounts) {
    const face = corners.slice(start, start + count);
    start += count;
    for (let i = 2; i < face.length; i++) triangles.push(face[0], face[i - 1], face[i]);
  }
  return triangles;
}
