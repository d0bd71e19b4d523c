import { GeometryProcessor } from '@ifc-lite/geometry';
import type { Axes } from '../../geometry/math/axes';
import { add, type Vec3, ZERO } from '../../geometry/math/vector';
import { type Mesher, type RawBatch, RawBatchBuilder, toZUp } from './mesher';

type Engine = NonNullable<ReturnType<GeometryProcessor['getApi']>>;

/** What `buildPrePassOnce` returns, untyped. */
interface PrePass {
  /** For each product: its record's number, start and end. */
  jobs?: Uint32Array;
  unitScale: number;
  rtcOffset?: ArrayLike<number>;
  needsShift?: boolean;
  voidKeys: Uint32Array;
  voidCounts: Uint32Array;
  voidValues: Uint32Array;
  styleIds: Uint32Array;
  styleColors: Uint8Array;
  planeAngleToRadians?: number;
  materialElementIds?: Uint32Array;
  materialColorCounts?: Uint32Array;
  materialColors?: Uint8Array;
}

/** ifc-lite's classes for a type's own geometry, which stands nowhere in the building. */
const TYPE_GEOMETRY = [1, 2];
const Y_UP = { x: toZUp(1, 0, 0), y: toZUp(0, 1, 0), z: toZUp(0, 0, 1) };

/** Works below the library's streaming interface, which can only mesh a whole file. */
export class IfcLiteMesher implements Mesher {
  private readonly processor = new GeometryProcessor();
  private opened: { engine: Engine; bytes: Uint8Array; pass: PrePass } | undefined;
  private readonly jobs = new Map<number, Uint32Array>();
  private shapeCount = 0;

  async open(file: Uint8Array | Blob): Promise<void> {
    const bytes = file instanceof Blob ? new Uint8Array(await file.arrayBuffer()) : file;
    await this.processor.init();
    const engine = this.processor.getApi()!;
    const pass = engine.buildPrePassOnce(bytes) as PrePass;
    const { jobs = new Uint32Array(0) } = pass;
    for (let at = 0; at < jobs.length; at += 3) this.jobs.set(jobs[at]!, jobs.subarray(at, at + 3));
    this.opened = { engine, bytes, pass };
  }

  mesh(expressIds: readonly number[]): Promise<RawBatch> {
    const batch = new RawBatchBuilder();
    const jobs = Uint32Array.from(expressIds.flatMap((id) => [...(this.jobs.get(id) ?? [])]));
    if (this.opened && jobs.length > 0) this.run(this.opened, jobs, batch);
    return Promise.resolve(batch.build());
  }

  close(): void {
    this.opened?.engine.clearPrePassCache();
    this.processor.dispose();
  }

  private run(
    { engine, bytes, pass }: NonNullable<typeof this.opened>,
    jobs: Uint32Array,
    batch: RawBatchBuilder,
  ): void {
    const [x = 0, y = 0, z = 0] = Array.from(pass.rtcOffset ?? []);
    const shift: Vec3 = pass.needsShift ? [x, y, z] : ZERO;
    const voids = [pass.voidKeys, pass.voidCounts, pass.voidValues] as const;
    const materials = [pass.materialElementIds, pass.materialColorCounts, pass.materialColors] as const;
    const styles = [pass.styleIds, pass.styleColors, pass.planeAngleToRadians] as const;
    const meshes = engine.processGeometryBatch(
      bytes,
      jobs,
      pass.unitScale,
      x,
      y,
      z,
      pass.needsShift ?? false,
      ...voids,
      ...styles,
      ...materials,
    );
    for (let i = 0; i < meshes.length; i++) {
      const mesh = meshes.get(i);
      if (mesh && !TYPE_GEOMETRY.includes(mesh.geometryClass)) {
        const [east = 0, up = 0, south = 0] = mesh.origin;
        const [red = 1, green = 1, blue = 1, opacity = 1] = mesh.color;
        batch.addShape(mesh.positions, mesh.indices);
        batch.addFragment(
          mesh.expressId,
          this.shapeCount++,
          { ...Y_UP, origin: add(shift, toZUp(east, up, south)) },
          [red, green, blue, opacity],
        );
        const placement = mesh.localToWorld;
        if (placement) batch.productAxes.set(mesh.expressId, axesOf(placement));
      }
      mesh?.free();
    }
    meshes.free();
  }
}

function axesOf(matrix: ArrayLike<number>): Axes {
  const column = (n: number, sign = 1) =>
    toZUp(sign * matrix[n]!, sign * matrix[n + 4]!, sign * matrix[n + 8]!);
  return { origin: column(3), x: column(0), y: column(2, -1), z: column(1) };
}
