import type { Axes } from '../math/axes';
import { isNonEmpty, itemAt, type NonEmpty } from '../math/lists';
import type { PlaneFrame } from '../math/plane';
import { type Region, triangulate } from '../math/polygon';
import type { Rect } from '../math/rect';
import type { Transform } from '../math/transform';
import type { Vec3 } from '../math/vector';
import { CUT_DEPTH, transformPositions, viewSpaceTransform } from '../mesh/plane-cut';
import { BOTTOM, BOX_STRIDE, LEFT, RIGHT, TOP } from './lazy-bvh';
import { MeshInstance, type RigidTransform2, transformBetween } from './mesh-instance';
import type { ShapeArrays } from './shape-arrays';
import { ViewSpaceMesh } from './view-space-mesh';

export interface SolidInstance {
  readonly parts: NonEmpty<MeshInstance>;
  /** The class of its visible lines. */
  readonly lineClass: number;
}

/** Solids that differ only by a translation and a rotation in the view plane. */
export type CopyGroup = [SolidInstance, ...SolidInstance[]];

interface CachedMesh {
  readonly transform: Transform;
  readonly mesh: ViewSpaceMesh;
}

/** Directions that differ by less than this are equal. Across a shape of 250 m that is a fortieth of a millimetre. */
const DIRECTION_TOLERANCE = 1e-7;
/** In metres. */
const POSITION_TOLERANCE = 1e-6;
/** A new mesh or solid is compared with about this many of the latest ones. */
const MAX_COMPARISONS = 32;
const NO_TRANSFORM: RigidTransform2 = { x: 0, y: 0, cos: 1, sin: 0 };
/** A cap belongs to no solid and to no surface. */
const NO_ID = -1;
const EMPTY_SHAPE: ShapeArrays = {
  positions: new Float32Array(),
  triangles: new Uint32Array(),
  edges: new Uint32Array(),
};

/** Takes shapes into view space, and finds the meshes and solids that repeat, so that each is processed only once. */
export class InstancedScene {
  readonly meshes: ViewSpaceMesh[] = [];
  readonly instances: MeshInstance[] = [];
  readonly copyGroups: CopyGroup[] = [];
  private readonly meshesByShape = new Map<ShapeArrays, CachedMesh[]>();
  private readonly groupsByFirstMesh = new Map<ViewSpaceMesh, CopyGroup[]>();
  private readonly scratchBox = new Float64Array(BOX_STRIDE);

  constructor(
    private readonly frame: PlaneFrame,
    private readonly bounds: Rect,
    private readonly depth: number,
  ) {}

  /** Returns undefined for a part that is wholly in front of the view plane or beyond the depth. */
  addInstance(shape: ShapeArrays, axes: Axes, solidId: number, surfaceId: number): MeshInstance | undefined {
    const { inPlane, remainder } = splitTransform(viewSpaceTransform(this.frame, axes));
    const mesh = this.meshFor(shape, remainder);
    if (!mesh.isInDepthRange) return undefined;
    const instance = new MeshInstance(mesh, inPlane, this.instances.length, solidId, surfaceId);
    this.instances.push(instance);
    return instance;
  }

  /** Puts a solid in the group of its copies, or starts a group with it. */
  addSolid(parts: readonly MeshInstance[], lineClass: number): void {
    if (!isNonEmpty(parts)) return;
    const solid = { parts, lineClass };
    // The bounds would clip each copy differently.
    if (!parts.every((part) => this.isWithinBounds(part))) {
      this.copyGroups.push([solid]);
      return;
    }
    const candidates = recentEntries(this.groupsByFirstMesh, parts[0].mesh);
    const group = candidates.find((copies) => areCongruent(copies[0].parts, parts));
    if (group) {
      group.push(solid);
      return;
    }
    const newGroup: CopyGroup = [solid];
    candidates.push(newGroup);
    this.copyGroups.push(newGroup);
  }

  /** Adds the face of a cut, which hides what is behind it. */
  addCap(region: Region): void {
    const { points, indices } = triangulate(region);
    const viewPoints = new Float64Array(3 * points.length).fill(CUT_DEPTH);
    points.forEach((point, i) => {
      viewPoints[3 * i] = point[0];
      viewPoints[3 * i + 1] = point[1];
    });
    const shape = { ...EMPTY_SHAPE, triangles: new Uint32Array(indices) };
    const mesh = new ViewSpaceMesh(shape, viewPoints, this.depth);
    this.meshes.push(mesh);
    this.instances.push(new MeshInstance(mesh, NO_TRANSFORM, this.instances.length, NO_ID, NO_ID));
  }

  private meshFor(shape: ShapeArrays, transform: Transform): ViewSpaceMesh {
    const cache = recentEntries(this.meshesByShape, shape);
    for (const cached of cache) {
      if (isSameView(cached.transform, transform)) return cached.mesh;
    }
    const mesh = new ViewSpaceMesh(shape, transformPositions(shape.positions, transform), this.depth);
    cache.push({ transform, mesh });
    if (mesh.isInDepthRange) this.meshes.push(mesh);
    return mesh;
  }

  private isWithinBounds(instance: MeshInstance): boolean {
    const box = this.scratchBox;
    const { min, max } = this.bounds;
    instance.writeBox(box, 0);
    return box[LEFT]! > min[0] && box[BOTTOM]! > min[1] && box[RIGHT]! < max[0] && box[TOP]! < max[1];
  }
}

/** Splits a transform into the part that acts within the view plane, and the remainder, which instances can share. */
function splitTransform({ origin, x, y, z }: Transform): { inPlane: RigidTransform2; remainder: Transform } {
  // The mesh is aligned with one of the shape's own axes, where the boxes of its triangles fit best.
  const axis = x[0] ** 2 + x[1] ** 2 > 0.16 * (y[0] ** 2 + y[1] ** 2) ? x : y;
  const length = Math.sqrt(axis[0] ** 2 + axis[1] ** 2);
  const cos = length > 0 ? axis[0] / length : 1;
  const sin = length > 0 ? axis[1] / length : 0;
  return {
    inPlane: { x: origin[0], y: origin[1], cos, sin },
    remainder: {
      origin: [0, 0, origin[2]],
      x: rotateBack(x, cos, sin),
      y: rotateBack(y, cos, sin),
      z: rotateBack(z, cos, sin),
    },
  };
}

function rotateBack(vector: Vec3, cos: number, sin: number): Vec3 {
  return [cos * vector[0] + sin * vector[1], cos * vector[1] - sin * vector[0], vector[2]];
}

/** Gives the list under a key, and drops its oldest entry if it has grown too long to search. */
function recentEntries<Key, Entry>(lists: Map<Key, Entry[]>, key: Key): Entry[] {
  const list = lists.get(key) ?? [];
  if (list.length === 0) lists.set(key, list);
  if (list.length > MAX_COMPARISONS) list.shift();
  return list;
}

function isSameView(a: Transform, b: Transform): boolean {
  if (directionsDiffer(a.x, b.x) || directionsDiffer(a.y, b.y) || directionsDiffer(a.z, b.z)) return false;
  return Math.abs(a.origin[2] - b.origin[2]) < POSITION_TOLERANCE;
}

function directionsDiffer(a: Vec3, b: Vec3): boolean {
  return (
    Math.abs(a[0] - b[0]) > DIRECTION_TOLERANCE ||
    Math.abs(a[1] - b[1]) > DIRECTION_TOLERANCE ||
    Math.abs(a[2] - b[2]) > DIRECTION_TOLERANCE
  );
}

/** Whether one rigid transform takes each part of the first solid to the same part of the second. */
function areCongruent(first: NonEmpty<MeshInstance>, second: NonEmpty<MeshInstance>): boolean {
  if (first.length !== second.length) return false;
  const between = transformBetween(first[0].transform, second[0].transform);
  const surfaceOffset = second[0].surfaceId - first[0].surfaceId;
  return first.every((part, i) => {
    const other = itemAt(second, i);
    return (
      part.mesh === other.mesh &&
      part.surfaceId + surfaceOffset === other.surfaceId &&
      mapsOnto(between, part.transform, other.transform)
    );
  });
}

function mapsOnto({ x, y, cos, sin }: RigidTransform2, from: RigidTransform2, to: RigidTransform2): boolean {
  const positionError =
    Math.abs(x + cos * from.x - sin * from.y - to.x) + Math.abs(y + sin * from.x + cos * from.y - to.y);
  const directionError =
    Math.abs(cos * from.cos - sin * from.sin - to.cos) + Math.abs(sin * from.cos + cos * from.sin - to.sin);
  return positionError < 10 * POSITION_TOLERANCE && directionError < DIRECTION_TOLERANCE;
}
