import { GeometryProcessor } from '@ifc-lite/geometry';
import type { Axes } from '../../geometry/math/axes';
import { add, type Vec3, ZERO } from '../../geometry/math/vector';
import { type Mesher, type RawBatch, RawBatchBuilder, toZUp } from './mesher';

type Engine = NonNullable<ReturnType<GeometryProcessor['getApi']>>;

/** The result of `buildPrePassOnce`, which the library leaves untyped. */
interface PrePass {
  /** Holds three numbers for each product: its express id, and where it starts and ends in the file. */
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

interface OpenedFile {
  readonly engine: Engine;
  readonly bytes: Uint8Array;
  readonly prePass: PrePass;
}

/** ifc-lite gives these classes to a type's own geometry, which stands nowhere in the building. */
const TYPE_GEOMETRY_CLASSES = [1, 2];
const Y_UP_AXES = { x: toZUp(1, 0, 0), y: toZUp(0, 1, 0), z: toZUp(0, 0, 1) };

/** Works below the library's streaming interface, which can only mesh a whole file. */
export class IfcLiteMesher implements Mesher {
  private readonly processor = new GeometryProcessor();
  private opened: OpenedFile | undefined;
  private readonly jobs = new Map<number, Uint32Array>();
  private shapeCount = 0;

  async open(file: Uint8Array | Blob): Promise<void> {
    const bytes = file instanceof Blob ? new Uint8Array(await file.arrayBuffer()) : file;
    await this.processor.init();
    const engine = this.processor.getApi();
    if (!engine) throw new Error('ifc-lite did not start');
    const prePass = engine.buildPrePassOnce(bytes) as PrePass;
    const { jobs = new Uint32Array(0) } = prePass;
    for (let at = 0; at < jobs.length; at += 3) this.jobs.set(jobs[at]!, jobs.subarray(at, at + 3));
    this.opened = { engine, bytes, prePass };
  }

  mesh(expressIds: readonly number[]): Promise<RawBatch> {
    const batch = new RawBatchBuilder();
    const jobs = Uint32Array.from(expressIds.flatMap((id) => [...(this.jobs.get(id) ?? [])]));
    if (this.opened && jobs.length > 0) this.runJobs(this.opened, jobs, batch);
    return Promise.resolve(batch.build());
  }

  close(): void {
    this.opened?.engine.clearPrePassCache();
    this.processor.dispose();
  }

  private runJobs({ engine, bytes, prePass }: OpenedFile, jobs: Uint32Array, batch: RawBatchBuilder): void {
    // ifc-lite may move a distant model to the origin, which is undone here.
    const [x = 0, y = 0, z = 0] = Array.from(prePass.rtcOffset ?? []);
    const shift: Vec3 = prePass.needsShift ? [x, y, z] : ZERO;
    const voids = [prePass.voidKeys, prePass.voidCounts, prePass.voidValues] as const;
    const materials = [
      prePass.materialElementIds,
      prePass.materialColorCounts,
      prePass.materialColors,
    ] as const;
    const meshes = engine.processGeometryBatch(
      bytes,
      jobs,
      prePass.unitScale,
      x,
      y,
      z,
      prePass.needsShift ?? false,
      ...voids,
      prePass.styleIds,
      prePass.styleColors,
      prePass.planeAngleToRadians,
      ...materials,
    );
    for (let i = 0; i < meshes.length; i++) {
      const mesh = meshes.get(i);
      if (!mesh) continue;
      if (!TYPE_GEOMETRY_CLASSES.includes(mesh.geometryClass)) {
        const [east = 0, up = 0, south = 0] = mesh.origin;
        const [red = 1, green = 1, blue = 1, opacity = 1] = mesh.color;
        const axes = { ...Y_UP_AXES, origin: add(shift, toZUp(east, up, south)) };
        batch.addShape(mesh.positions, mesh.indices);
        batch.addFragment(mesh.expressId, this.shapeCount, axes, [red, green, blue, opacity]);
        this.shapeCount++;
        const placement = mesh.localToWorld;
        if (placement) batch.productAxes.set(mesh.expressId, axesOfMatrix(placement));
      }
      mesh.free();
    }
    meshes.free();
  }
}

/** The matrix is row-major, with Y up on both of its sides. */
function axesOfMatrix(matrix: ArrayLike<number>): Axes {
  const column = (n: number, sign = 1) =>
    toZUp(sign * matrix[n]!, sign * matrix[n + 4]!, sign * matrix[n + 8]!);
  return { origin: column(3), x: column(0), y: column(2, -1), z: column(1) };
}
