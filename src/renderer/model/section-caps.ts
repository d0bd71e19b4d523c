import { pointFromLocal, vectorFromLocal, WORLD_AXES } from '../../geometry/math/axes';
import { fromPlane, type Plane, planeFrameOf } from '../../geometry/math/plane';
import { triangulate } from '../../geometry/math/polygon';
import { invert } from '../../geometry/math/transform';
import { subtract, type Vec2, type Vec3 } from '../../geometry/math/vector';
import type { Rgba } from '../../ifc/body';
import type { Element } from '../../model/element';
import type { SceneState } from '../../review/scene/scene-state';
import type { Gpu } from '../gpu/gpu';
import { BYTES_PER_INDEX, GpuBuffer, type VertexAttributes } from '../gpu/gpu-buffer';
import { anchorOf } from './appearance/element-states';
import type { DrawCall } from './batching/draw-batch';
import { cutSolidsNearestFirst } from './cut-solids';
import { MODEL_VERTEX_BYTES, MODEL_VERTEX_LAYOUT, VertexWriter } from './batching/vertices';

const OPEN_PATH_COLOR: Rgba = [0, 0, 0, 1];

/** What is drawn for an element, and its slot in the element state texture. */
interface DrawableSlot {
  readonly drawable: Element;
  readonly slot: number;
}

/** The caps that one frame has cut, before they are uploaded. */
interface CapGeometry {
  readonly vertexRuns: { positions: Float32Array; color: Rgba; slot: number }[];
  readonly faceIndices: number[];
  readonly outlineIndices: number[];
  nextVertex: number;
}

/**
 * The faces that close what the sections cut open, and their outlines. Cutting a campus takes longer than a
 * frame, so the caps nearest the eye come first and the rest follow over the next frames.
 */
export class SectionCaps {
  private readonly buffers: Record<'vertices' | 'faces' | 'outlines', GpuBuffer>;
  private readonly attributes: VertexAttributes;
  private sceneState: SceneState | undefined;
  /** The solids that are still to be capped. */
  private pending: Iterator<Element, void> | undefined;

  constructor(
    gpu: Gpu,
    private readonly drawableSlotOf: (element: Element) => DrawableSlot,
  ) {
    this.buffers = {
      vertices: new GpuBuffer(gpu, 'vertices'),
      faces: new GpuBuffer(gpu, 'indices'),
      outlines: new GpuBuffer(gpu, 'indices'),
    };
    this.attributes = this.buffers.vertices.attributes(MODEL_VERTEX_LAYOUT);
  }

  drawCall(part: 'faces' | 'outlines'): DrawCall {
    const indices = this.buffers[part];
    return { attributes: this.attributes, indices, start: 0, count: indices.byteLength / BYTES_PER_INDEX };
  }

  /** Cuts caps for about `timeBudget` milliseconds. Returns true when there is nothing left to do. */
  update(sceneState: SceneState, eye: Vec3, timeBudget: number): boolean {
    if (sceneState !== this.sceneState) this.restart(sceneState, eye);
    if (!this.pending) return true;
    const firstVertex = this.buffers.vertices.byteLength / MODEL_VERTEX_BYTES;
    const geometry: CapGeometry = {
      vertexRuns: [],
      faceIndices: [],
      outlineIndices: [],
      nextVertex: firstVertex,
    };
    const deadline = performance.now() + timeBudget;
    do {
      const element: Element | void = this.pending.next().value;
      if (element) this.addCapsOf(element, geometry, sceneState);
      else this.pending = undefined;
    } while (this.pending && performance.now() < deadline);
    this.upload(geometry, geometry.nextVertex - firstVertex);
    return !this.pending;
  }

  dispose(): void {
    for (const buffer of Object.values(this.buffers)) buffer.dispose();
  }

  private addCapsOf(element: Element, geometry: CapGeometry, sceneState: SceneState): void {
    for (const plane of sceneState.sections)
      if (sceneState.isCutBy(plane, element))
        addCap(geometry, sceneState, plane, element, this.drawableSlotOf(element));
  }

  private upload({ vertexRuns, faceIndices, outlineIndices }: CapGeometry, vertexCount: number): void {
    const writer = new VertexWriter(vertexCount);
    for (const { positions, color, slot } of vertexRuns)
      writer.add({ positions, normals: new Uint32Array(positions.length / 3) }, WORLD_AXES, color, slot);
    this.buffers.vertices.append(writer.take());
    this.buffers.faces.append(Uint32Array.from(faceIndices));
    this.buffers.outlines.append(Uint32Array.from(outlineIndices));
  }

  private restart(sceneState: SceneState, eye: Vec3): void {
    this.sceneState = sceneState;
    for (const buffer of Object.values(this.buffers)) buffer.byteLength = 0;
    this.pending = sceneState.sections.length > 0 ? cutSolidsNearestFirst(sceneState, eye) : undefined;
  }
}

function addCap(
  geometry: CapGeometry,
  sceneState: SceneState,
  plane: Plane,
  element: Element,
  { drawable, slot }: DrawableSlot,
): void {
  const { regions, paths } = sceneState.cutOf(plane, element);
  if (regions.length + paths.length === 0) return;
  // The shader applies the element's transform to its caps too, so they are given as they lie before it.
  const frame = planeFrameOf(plane);
  const inverse = invert(sceneState.revision.transformOf(element));
  const localFrame = {
    ...frame,
    origin: subtract(pointFromLocal(inverse, frame.origin), anchorOf(drawable)),
    right: vectorFromLocal(inverse, frame.right),
    up: vectorFromLocal(inverse, frame.up),
  };

  /** Returns the number of the first vertex. */
  function addVertices(points: readonly Vec2[], color: Rgba): number {
    const first = geometry.nextVertex;
    const positions = Float32Array.from(points.flatMap((point) => fromPlane(localFrame, point)));
    geometry.vertexRuns.push({ positions, color, slot });
    geometry.nextVertex += points.length;
    return first;
  }

  for (const { region, part } of regions) {
    const { points, indices } = triangulate(region);
    let first = addVertices(points, part.color);
    for (const index of indices) geometry.faceIndices.push(first + index);
    for (const { length } of [region.outer, ...region.holes]) {
      for (let i = 0; i < length; i++) geometry.outlineIndices.push(first + i, first + ((i + 1) % length));
      first += length;
    }
  }
  for (const path of paths) {
    const first = addVertices(path, OPEN_PATH_COLOR);
    for (let i = 1; i < path.length; i++) geometry.outlineIndices.push(first + i - 1, first + i);
  }
}
