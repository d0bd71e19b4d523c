import { expect, vi } from 'vitest';
import { frameOfDrawing } from '../../src/features/drawings/view-volume';
import { toPlane } from '../../src/geometry/math/plane';
import { addScaled } from '../../src/geometry/math/vector';
import { openSample } from './reviewer.js';

/** The sample with a drawing open and projected, and the person facing it. */
export async function openDrawing(choice = 'Ground floor', opening = openSample()) {
  const review = await opening;
  return settled(review.choose('drawings', choice));
}

export async function settled(review) {
  const { editor } = review;
  await Promise.all(editor.drawingsShown().map((drawing) => editor.projections.update(drawing)));
  return facing(review);
}

export function facing(review) {
  const { min, max } = review.editor.focus;
  const surface = review.editor.surface.value;
  const middle = surface.toProject([(min[0] + max[0]) / 2, (min[1] + max[1]) / 2]);
  review.mouse.spread = 0.003;
  return review.standAt(addScaled(middle, surface.frame.normal, surface.size * (max[0] - min[0])));
}

/** Where a point of the project is shown on the drawing that is being worked on. */
export function shownAt({ editor }, [x, y, z = 0]) {
  const { drawing, surface } = editor.activeDrawing.value;
  return surface.toProject(toPlane(frameOfDrawing(drawing), [x, y, z]));
}

export function annotate(review, mode, ...points) {
  review.choose('toolOptions', mode);
  for (const point of points) review.mouse.click(shownAt(review, point));
  return review;
}

export const textsOn = ({ editor }, layer, page = 0) =>
  editor.pages.value[page].page.items
    .filter((item) => item.layer.name === layer)
    .flatMap(({ primitives }) => primitives.flatMap(({ text }) => text ?? []));

/** Presses an export button, and gives the file. */
export async function exported(review, page, label) {
  review.downloads.length = 0;
  review.choose(page, label);
  const arrived = () => expect(review.downloads, `${label}: ${review.notices}`).not.toEqual([]);
  await vi.waitFor(arrived, { timeout: 100_000, interval: 5 });
  await new Promise(setImmediate);
  return review.downloads[0].bytes;
}
