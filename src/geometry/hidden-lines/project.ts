import type { Axes } from '../math/axes';
import type { PlaneFrame } from '../math/plane';
import { centredRect } from '../math/rect';
import type { Vec2 } from '../math/vector';
import { chainSegments } from './chain-segments';
import { CutCollector, type CutPart, type ProjectedCut } from './cut-collector';
import { EdgeClassifier } from './edge-classifier';
import { COPLANAR_TOLERANCE, EdgeVisibility } from './edge-visibility';
import { InstancedScene } from './instanced-scene';
import { intern } from './intern';
import { mergeCollinear } from './merge-collinear';
import type { MeshInstance } from './mesh-instance';
import { OccluderIndex } from './occluder-index';
import { CUT, HIDDEN, MINOR, SegmentBuffer, VISIBLE } from './segment-buffer';
import type { ShapeArrays } from './shape-arrays';

export interface ProjectedSolid {
  /** The cuts of solids of one kind are given together. */
  readonly kind: string;
  /** The lines of a minor solid are lighter, and give way to the building's. */
  readonly isMinor: boolean;
  /** Parts with the same `joins` become one where they touch. */
  readonly parts: readonly {
    readonly shape: ShapeArrays;
    readonly axes: Axes;
    readonly joins?: string | undefined;
  }[];
}

/** The view volume is a box of `size` by `depth` behind the frame, centred on the frame's origin. */
export interface ProjectionJob {
  readonly frame: PlaneFrame;
  readonly size: Vec2;
  readonly depth: number;
  readonly solids: readonly ProjectedSolid[];
}

/** All points are in metres from the frame's origin. */
export interface Projection {
  readonly cuts: readonly ProjectedCut[];
  readonly visible: readonly Vec2[][];
  readonly minor: readonly Vec2[][];
  readonly hidden: readonly Vec2[][];
}

/** Receives the progress of a projection, from 0 to 1. */
export type ProjectionProgress = (fraction: number) => void;

/**
 * Draws an orthographic view as exact lines, by hidden-line removal in object space.
 *
 * 1. The parts are taken into view space, where x and y lie in the view plane and depth runs away from the viewer.
 * 2. Those that cross the view plane are cut, and the cuts are capped.
 * 3. Each crease and silhouette is clipped against the triangles in front of it.
 * 4. The resulting segments are merged where they overlap, and chained into polylines.
 */
export function projectHiddenLines(
  { frame, size, depth, solids }: ProjectionJob,
  report?: ProjectionProgress,
): Projection {
  const bounds = centredRect([0, 0], size);
  const scene = new InstancedScene(frame, bounds, depth);
  const cutCollector = new CutCollector();
  addSolids(solids, scene, cutCollector, report);

  const cuts = cutCollector.finish(bounds);
  const segments = new SegmentBuffer();
  addCuts(cuts, scene, segments);

  const occluders = new OccluderIndex(scene.meshes, scene.instances, COPLANAR_TOLERANCE);
  const classifier = new EdgeClassifier(occluders, new EdgeVisibility(occluders, bounds, depth), segments);
  scene.copyGroups.forEach((copies, index) => {
    if (index % 20 === 0) report?.(0.3 + (0.5 * index) / scene.copyGroups.length);
    classifier.classify(copies);
  });
  report?.(0.8);

  const merged = mergeCollinear(segments);
  return {
    cuts,
    visible: chainSegments(merged, VISIBLE),
    minor: chainSegments(merged, MINOR),
    hidden: chainSegments(merged, HIDDEN),
  };
}

function addSolids(
  solids: readonly ProjectedSolid[],
  scene: InstancedScene,
  cutCollector: CutCollector,
  report?: ProjectionProgress,
): void {
  const surfaceIds = new Map<unknown, number>();
  solids.forEach(({ kind, isMinor, parts }, solidId) => {
    const instances: MeshInstance[] = [];
    const cutParts: CutPart[] = [];
    for (const part of parts) {
      const surfaceId = intern(surfaceIds, part.joins ?? part);
      const instance = scene.addInstance(part.shape, part.axes, solidId, surfaceId);
      if (!instance) continue;
      instances.push(instance);
      if (instance.mesh.isCut) cutParts.push({ instance, joins: part.joins });
    }
    scene.addSolid(instances, isMinor ? MINOR : VISIBLE);
    cutCollector.addSolid(kind, cutParts);
    if (solidId % 200 === 0) report?.((0.2 * solidId) / solids.length);
  });
}

/** Caps the cuts, and adds their outlines so that these replace any other lines that lie on them. */
function addCuts(cuts: readonly ProjectedCut[], scene: InstancedScene, segments: SegmentBuffer): void {
  for (const { regions, paths } of cuts) {
    for (const region of regions) {
      scene.addCap(region);
      for (const loop of [region.outer, ...region.holes]) segments.addLoop(loop, CUT);
    }
    for (const path of paths) segments.addPath(path, CUT);
  }
}
