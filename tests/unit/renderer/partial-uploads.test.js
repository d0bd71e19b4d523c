import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { ShelfPacker } from '../../../src/renderer/gpu/shelf-packer';
import { AnnotationBuffer } from '../../../src/renderer/overlay/annotation-buffer';

describe('an atlas', () => {
  const areApart = (a, b) =>
    a.x + a.width <= b.x || b.x + b.width <= a.x || a.y + a.height <= b.y || b.y + b.height <= a.y;

  it('keeps every tile of a round in its place, inside the atlas and clear of the others', () => {
    const rounds = fc.array(fc.uniqueArray(fc.nat(200), { maxLength: 30 }), { maxLength: 30 });
    fc.assert(
      fc.property(rounds, (wanted) => {
        const packer = new ShelfPacker([128, 32], 4096);
        for (const ids of wanted) {
          packer.beginRound();
          const known = ids.map((id) => packer.find(`${id}`));
          const rects = ids.map(
            (id, i) => known[i] ?? packer.add(`${id}`, 8 + (id % 100), 16 + 8 * (id % 3)),
          );
          expect(ids.map((id) => packer.find(`${id}`))).toEqual(rects);
          const all = [...packer.keys()].map((key) => packer.find(key));
          const [width, height] = packer.size;
          expect(all.every((rect) => rect.x + rect.width <= width && rect.y + rect.height <= height)).toBe(
            true,
          );
          expect(all.every((a, i) => all.slice(0, i).every((b) => areApart(a, b)))).toBe(true);
        }
      }),
    );
  });

  it('does not grow for a label that changes in every frame', () => {
    const packer = new ShelfPacker([256, 64], 4096);
    for (let frame = 0; frame < 2000; frame++) {
      packer.beginRound();
      if (!packer.find('Corner')) packer.add('Corner', 60, 32);
      packer.add(`${frame} mm`, 80, 32);
    }
    expect(packer.size).toEqual([256, 64]);
  });

  it('says when it is full', () => {
    const packer = new ShelfPacker([32, 32], 64);
    const added = [0, 1, 2, 3, 4].map((id) => packer.add(`${id}`, 32, 32) !== undefined);
    expect(added).toEqual([true, true, true, true, false]);
  });
});

describe('the buffer of annotations', () => {
  const ORIGIN = [0, 0, 0];
  const WORDS_PER_TRIANGLE = 18;

  /** Each of its vertices has the annotation's number as its x. */
  function runOf(id, triangles) {
    const vertices = new Float32Array(triangles * WORDS_PER_TRIANGLE);
    return { vertices: vertices.map((_, word) => (word % 6 === 0 ? id : 0)), origin: ORIGIN };
  }

  class Mesh {
    words = [];
    uploaded = 0;

    set({ vertices }) {
      this.words = [];
      this.write(0, vertices);
    }

    write(firstWord, vertices) {
      for (const [index, word] of vertices.entries()) this.words[firstWord + index] = word;
      this.uploaded += vertices.length;
    }

    /** The x of each triangle that is not blank, in order of size. */
    get drawn() {
      return this.words.filter((x, word) => word % WORDS_PER_TRIANGLE === 0 && x !== 0).sort((a, b) => a - b);
    }
  }

  it('draws exactly the latest triangles of each annotation, whatever changes', () => {
    const change = fc.tuple(fc.integer({ min: 1, max: 12 }), fc.nat(6));
    fc.assert(
      fc.property(fc.array(fc.array(change, { maxLength: 3 }), { maxLength: 40, size: 'max' }), (frames) => {
        const mesh = new Mesh();
        const buffer = new AnnotationBuffer(mesh);
        const counts = new Map();
        for (const changes of frames) {
          for (const [id, triangles] of changes) {
            if (triangles === 0) buffer.delete(id);
            else buffer.set(id, runOf(id, triangles));
            counts.set(id, triangles);
          }
          buffer.upload(ORIGIN);
          const expected = [...counts].flatMap(([id, triangles]) => Array(triangles).fill(id));
          expect(mesh.drawn).toEqual(expected.sort((a, b) => a - b));
        }
      }),
    );
  });

  it('uploads only the annotation that changed, and follows the floating origin with none built again', () => {
    const mesh = new Mesh();
    const buffer = new AnnotationBuffer(mesh);
    for (let id = 1; id <= 200; id++) buffer.set(id, runOf(id, 1));
    buffer.upload(ORIGIN);
    mesh.uploaded = 0;
    buffer.set(7, runOf(7, 1));
    buffer.upload(ORIGIN);
    expect(mesh.uploaded).toBe(WORDS_PER_TRIANGLE);
    buffer.upload([-300, 0, 0]);
    expect(mesh.drawn).toEqual(Array.from({ length: 200 }, (_, i) => 301 + i));
  });
});
