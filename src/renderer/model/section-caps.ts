import { pointOutOf, vectorOutOf, WORLD_AXES } from '../../geometry/math/axes';
import { distanceToBox } from '../../geometry/math/box';
import { frameOf, fromPlane, type Plane } from '../../geometry/math/plane';
import { triangulate } from '../../geometry/math/polygon';
import { invert } from '../../geometry/math/transform';
import { subtract, type Vec2, type Vec3 } from '../../geometry/math/vector';
import type { Rgba } from '../../ifc/body';
import type { Element } from '../../model/element';
import type { SceneState } from '../../review/scene/scene-state';
import type { Gpu } from '../gpu/gpu';
import { GpuBuffer } from '../gpu/gpu-buffer';
import type { Draw } from './batching/draw-batch';
import { anchorOf } from './appearance/element-states';
import { MODEL_VERTEX, MODEL_VERTEX_BYTES, VertexWriter } from './batching/vertices';

const INK: Rgba = [0, 0, 0, 1];

/** What stands for an element in the data texture. */
interface Drawn {
  readonly figure: Element;
  readonly slot: number;
}

interface Pieces {
  readonly vertices: { positions: Float32Array; color: Rgba; slot: number }[];
  readonly faces: number[];
  readonly outlines: number[];
  /** The number of the next vertex. */
  next: number;
}

/**
 * The faces that close what the sections cut open, and their outlines. Cutting a campus takes longer than a
 * frame, so the caps nearest the eye come first and the rest follow over the next frames.
 */
export class Caps {
  private readonly buffers: Record<'vertices' | 'faces' | 'outlines', GpuBuffer>;
  private readonly attributes: Draw['attributes'];
  private sceneState: SceneState | undefined;
  /** The nearest last. */
  private waiting: { plane: Plane; element: Element; range: number }[] = [];

  constructor(
    gpu: Gpu,
    private readonly drawnAs: (element: Element) => Drawn,
  ) {
    this.buffers = {
      vertices: new GpuBuffer(gpu, 'vertices'),
      faces: new GpuBuffer(gpu, 'indices'),
      outlines: new GpuBuffer(gpu, 'indices'),
    };
    this.attributes = this.buffers.vertices.attributes(MODEL_VERTEX);
  }

  draw(part: 'faces' | 'outlines'): Draw {
    const indices = this.buffers[part];
    return { attributes: this.attributes, indices, start: 0, count: indices.byteLength / 4 };
  }

  /** Works for about so many milliseconds. True when there is nothing left to do. */
  update(sceneState: SceneState, eye: Vec3, time: number): boolean {
    if (sceneState !== this.sceneState) this.restart(sceneState, eye);
    if (this.waiting.length === 0) return true;
    const { vertices, faces, outlines } = this.buffers;
    const first = vertices.byteLength / MODEL_VERTEX_BYTES;
    const pieces: Pieces = { vertices: [], faces: [], outlines: [], next: first };
    for (const end = performance.now() + time; this.waiting.length > 0 && performance.now() < end;) {
      const { plane, element } = this.waiting.pop()!;
      addCap(pieces, sceneState, plane, element, this.drawnAs(element));
    }
    const writer = new VertexWriter(pieces.next - first);
    for (const { positions, color, slot } of pieces.vertices) {
      writer.add({ positions, normals: new Uint32Array(positions.length / 3) }, WORLD_AXES, color, slot);
    }
    vertices.append(writer.take());
    faces.append(Uint32Array.from(pieces.faces));
    outlines.append(Uint32Array.from(pieces.outlines));
    return this.waiting.length === 0;
  }

  dispose(): void {
    for (const buffer of Object.values(this.buffers)) buffer.dispose();
  }

  private restart(sceneState: SceneState, eye: Vec3): void {
    this.sceneState = sceneState;
    for (const buffer of Object.values(this.buffers)) buffer.byteLength = 0;
    this.waiting = [];
    const solids =
      sceneState.sections.length > 0
        ? sceneState.visibleSolids().filter((solid) => !sceneState.isCutAway(solid))
        : [];
    for (const plane of sceneState.sections) {
      for (const element of solids) {
        if (sceneState.isCutBy(plane, element))
          this.waiting.push({ plane, element, range: distanceToBox(sceneState.boundOf(element), eye) });
      }
    }
    this.waiting.sort((a, b) => b.range - a.range);
  }
}

function addCap(
  pieces: Pieces,
  sceneState: SceneState,
  plane: Plane,
  element: Element,
  { figure, slot }: Drawn,
): void {
  const { regions, paths } = sceneState.cutOf(plane, element);
  // The shader applies the element's transform to its caps too, so they are given as they lie before it.
  const frame = frameOf(plane);
  const back = invert(sceneState.revision.transformOf(element));
  const local = {
    ...frame,
    origin: subtract(pointOutOf(back, frame.origin), anchorOf(figure)),
    right: vectorOutOf(back, frame.right),
    up: vectorOutOf(back, frame.up),
  };
  const addPoints = (points: readonly Vec2[], color: Rgba): number => {
    pieces.vertices.push({
      positions: Float32Array.from(points.flatMap((point) => fromPlane(local, point))),
      color,
      slot,
    });
    return (pieces.next += points.length) - points.length;
  };
  for (const { region, part } of regions) {
    const { points, indices } = triangulate(region);
    let first = addPoints(points, part.color);
    for (const index of indices) pieces.faces.push(first + index);
    for (const { length } of [region.outer, ...region.holes]) {
      for (let i = 0; i < length; i++) pieces.outlines.push(first + i, first + ((i + 1) % length));
      first += length;
    }
  }
  for (const path of paths) {
    const first = addPoints(path, INK);
    for (let i = 1; i < path.length; i++) pieces.outlines.push(first + i - 1, first + i);
  }
}
