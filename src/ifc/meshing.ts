import { GeometryProcessor, type CoordinateInfo, type MeshData } from '@ifc-lite/geometry';
import { prepareShape } from '../geometry/shape';
import { add, ZERO, type Vec3 } from '../geometry/vector';
import type { Body, Fragment } from './body';
import type { IfcSource } from './intake';
import type { Outline } from './outline';
import type { Axes } from './placement';
import { roleOf } from './product-classes';

/** ifc-lite's classes for a type's own geometry, which stands nowhere in the building. */
const TYPE_GEOMETRY = [1, 2];

const toZUp = (x: number, y: number, z: number): Vec3 => [x, 0 - z, y];

/** Meshes the products that are drawn, a batch at a time. Each product comes whole, in one batch. */
export async function* meshBodies(source: IfcSource, outline: Outline): AsyncGenerator<Body[]> {
  const wanted = new Set(
    outline.products
      .filter(({ className }) => roleOf(className) !== 'virtual')
      .map(({ expressId }) => expressId),
  );
  const processor = new GeometryProcessor({ enableInstancing: false });
  await processor.init();
  try {
    for await (const event of processor.processStreaming(source.step.bytes)) {
      if (event.type !== 'batch') continue;
      const shift = shiftOf(event.coordinateInfo);
      const bodies = new Map<number, Body & { fragments: Fragment[] }>();
      for (const mesh of event.meshes) {
        if (!wanted.has(mesh.expressId) || TYPE_GEOMETRY.includes(mesh.geometryClass ?? 0)) continue;
        const fragment = toFragment(mesh, shift);
        if (fragment.shape.indices.length === 0) continue;
        const body = bodies.get(mesh.expressId) ?? {
          expressId: mesh.expressId,
          axes: axesOf(mesh),
          fragments: [],
        };
        body.fragments.push(fragment);
        bodies.set(mesh.expressId, body);
      }
      if (bodies.size > 0) yield [...bodies.values()];
    }
  } finally {
    processor.dispose();
  }
}

function shiftOf(info: CoordinateInfo | undefined): Vec3 {
  if (!info) return ZERO;
  const { originShift: shift, wasmRtcOffset: offset } = info;
  return add(toZUp(shift.x, shift.y, shift.z), offset ? [offset.x, offset.y, offset.z] : ZERO);
}

function toFragment(mesh: MeshData, shift: Vec3): Fragment {
  const positions = new Float32Array(mesh.positions.length);
  for (let i = 0; i < positions.length; i += 3) {
    positions[i] = mesh.positions[i]!;
    positions[i + 1] = -mesh.positions[i + 2]!;
    positions[i + 2] = mesh.positions[i + 1]!;
  }
  return {
    shape: prepareShape(positions, mesh.indices),
    origin: add(shift, toZUp(...(mesh.origin ?? ZERO))),
    color: mesh.color,
  };
}

function axesOf({ localToWorld: matrix }: MeshData): Axes | undefined {
  if (!matrix) return undefined;
  const column = (n: number, sign = 1) =>
    toZUp(sign * matrix[n]!, sign * matrix[n + 4]!, sign * matrix[n + 8]!);
  return { origin: column(3), x: column(0), y: column(2, -1), z: column(1) };
}
