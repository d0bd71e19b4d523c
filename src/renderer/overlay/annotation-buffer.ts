import { subtract, type Vec3 } from '../../geometry/math/vector';
import { WORDS_PER_OVERLAY_VERTEX } from './overlay-builder';
import type { OverlayMesh } from './overlay-mesh';

/** Overlay vertices, and the floating origin that they were built for. */
export interface VertexRun {
  readonly vertices: Float32Array;
  readonly origin: Vec3;
}

/** Where a run lies in the buffer, in words. */
interface Slot {
  readonly start: number;
  readonly capacity: number;
}

const WORDS_PER_TRIANGLE = 3 * WORDS_PER_OVERLAY_VERTEX;
/** A run that outgrows its slot gets this many times what it needs. */
const GROWTH = 1.25;
/** The buffer is packed again when it is this many times as long as its runs. */
const MOST_WASTE = 1.5;

/** Keeps many runs of vertices in one mesh, and uploads only those that change. Unused words are zero, and draw nothing. */
export class AnnotationBuffer<Key> {
  private readonly runs = new Map<Key, VertexRun>();
  private readonly slots = new Map<Key, Slot>();
  private readonly changed = new Set<Key>();
  private origin: Vec3 | undefined;
  private wordCount = 0;

  constructor(private readonly mesh: Pick<OverlayMesh, 'set' | 'write'>) {}

  get triangles(): number {
    return this.wordCount / WORDS_PER_TRIANGLE;
  }

  set(key: Key, run: VertexRun): void {
    this.runs.set(key, run);
    this.changed.add(key);
  }

  delete(key: Key): void {
    this.runs.delete(key);
    this.changed.add(key);
  }

  /** @param origin the floating origin as it is now */
  upload(origin: Vec3): void {
    const { changed, runs } = this;
    if (changed.size === 0 && origin === this.origin) return;
    const usedWords = [...runs.values()].reduce((sum, { vertices }) => sum + vertices.length, 0);
    const isWasteful = this.wordCount > MOST_WASTE * usedWords;
    if (origin !== this.origin || isWasteful || changed.size > runs.size / 2) this.pack(origin, usedWords);
    else for (const key of changed) this.rewrite(key, origin);
    changed.clear();
  }

  private pack(origin: Vec3, usedWords: number): void {
    const vertices = new Float32Array(usedWords);
    this.origin = origin;
    this.wordCount = 0;
    this.slots.clear();
    for (const [key, run] of this.runs) {
      const { start } = this.addSlot(key, run.vertices.length);
      copyRun(run, origin, vertices.subarray(start));
    }
    this.mesh.set({ vertices });
  }

  private rewrite(key: Key, origin: Vec3): void {
    const run = this.runs.get(key);
    let slot = this.slots.get(key);
    if (slot && (!run || run.vertices.length > slot.capacity)) {
      this.mesh.write(slot.start, new Float32Array(slot.capacity));
      this.slots.delete(key);
      slot = undefined;
    }
    if (!run) return;
    const grownTriangles = Math.ceil((GROWTH * run.vertices.length) / WORDS_PER_TRIANGLE);
    slot ??= this.addSlot(key, grownTriangles * WORDS_PER_TRIANGLE);
    const vertices = new Float32Array(slot.capacity);
    copyRun(run, origin, vertices);
    this.mesh.write(slot.start, vertices);
  }

  private addSlot(key: Key, capacity: number): Slot {
    const slot = { start: this.wordCount, capacity };
    this.slots.set(key, slot);
    this.wordCount += capacity;
    return slot;
  }
}

/** Copies a run, and moves it from its own origin to another. */
function copyRun(run: VertexRun, origin: Vec3, target: Float32Array): void {
  target.set(run.vertices);
  if (run.origin === origin) return;
  const [x, y, z] = subtract(run.origin, origin);
  for (let at = 0; at < run.vertices.length; at += WORDS_PER_OVERLAY_VERTEX) {
    target[at] = target[at]! + x;
    target[at + 1] = target[at + 1]! + y;
    target[at + 2] = target[at + 2]! + z;
  }
}
