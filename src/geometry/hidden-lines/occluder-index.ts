import { BvhTraversal } from './bvh-traversal';
import { LazyBvh } from './lazy-bvh';
import type { MeshInstance } from './mesh-instance';
import type { ViewSpaceMesh } from './view-space-mesh';

/** Says which other instances count as occluders of an instance. */
export type OccluderScope = 'all' | 'same solid' | 'other solids';

/** With more neighbours than this, searching the tree is quicker than searching a list of them. */
const MAX_NEIGHBOURS = 32;

/** A two-level index of all that can hide an edge: a tree of the instances, and one of each mesh's triangles. */
export class OccluderIndex {
  readonly bvh: LazyBvh;
  /** The boxes of the instances come first in `bvh`, so the index of such a box is also its instance's. */
  private readonly instanceTree: number;
  private readonly neighbourSearch: BvhTraversal;
  private readonly neighbours = new Int32Array(MAX_NEIGHBOURS);
  private neighbourCount = 0;
  private target: MeshInstance | undefined;
  private scope: OccluderScope = 'all';

  /** @param margin how far from an edge, in any direction, a face can still affect it */
  constructor(
    meshes: readonly ViewSpaceMesh[],
    private readonly instances: readonly MeshInstance[],
    private readonly margin: number,
  ) {
    const triangleCount = meshes.reduce((sum, { shape }) => sum + shape.triangles.length / 3, 0);
    this.bvh = new LazyBvh(instances.length + triangleCount);
    for (const instance of instances) instance.writeBox(this.bvh.boxes, this.bvh.addBox(instance.index));
    this.instanceTree = this.bvh.finishTree();
    this.neighbourSearch = new BvhTraversal(this.bvh, margin);
  }

  /** Lists the occluders near an instance, before its edges are tested one by one. */
  setTarget(target: MeshInstance, scope: OccluderScope): void {
    const { neighbourSearch: search, neighbours } = this;
    this.target = target;
    this.scope = scope;
    search.limitToBox(target.index);
    search.maxDepth = target.mesh.maxDepth + this.margin;
    search.start(this.instanceTree);
    let count = 0;
    for (let box = search.next(); box >= 0 && count <= MAX_NEIGHBOURS; box = search.next()) {
      if (!this.occluderAt(box)) continue;
      if (count < MAX_NEIGHBOURS) neighbours[count] = box;
      count++;
    }
    this.neighbourCount = count;
  }

  /** Starts a traversal along an edge of the target. Each box that it finds must be passed to `occluderAt`. */
  startTraversal(traversal: BvhTraversal): void {
    if (this.neighbourCount > MAX_NEIGHBOURS) traversal.start(this.instanceTree);
    else traversal.startAmong(this.neighbours, this.neighbourCount);
  }

  /** Gives the instance of a box, unless it is the target itself or is out of scope. */
  occluderAt(box: number): MeshInstance | undefined {
    const { scope, target } = this;
    const instance = this.instances[box];
    if (!instance || !target || instance === target) return undefined;
    if (scope === 'all') return instance;
    const isSameSolid = instance.solidId === target.solidId;
    return isSameSolid === (scope === 'same solid') ? instance : undefined;
  }
}
