import { expect } from 'vitest';
import { pointFromLocal } from '../../src/geometry/math/axes';
import { add, addScaled, cross, length, pointAt, scale, subtract } from '../../src/geometry/math/vector';
import { openBytes } from './reviewer.js';

export const textOf = (bytes) => Buffer.from(bytes).toString('latin1');

/** The middle of a body's surface. It shifts when a hole is in the wrong place, which a box does not show. */
function centreOfSurface({ fragments, box }) {
  let moment = [0, 0, 0];
  let area = 0;
  for (const { shape, axes } of fragments) {
    const corner = (vertex) => subtract(pointFromLocal(axes, pointAt(shape.positions, vertex)), box.min);
    for (let indices = shape.triangles(), at = 0; at < indices.length; at += 3) {
      const [a, b, c] = Array.from(indices.subarray(at, at + 3), corner);
      const size = length(cross(subtract(b, a), subtract(c, a)));
      moment = addScaled(moment, add(add(a, b), c), size / 3);
      area = area + size;
    }
  }
  return add(box.min, scale(moment, 1 / area));
}

/** Exports, opens the result, and expects the same elements in the same shapes within 1 mm. Returns both. */
export async function expectReopensAsShown(review, { surfaces = true } = {}) {
  await review.workspace.scene.recuts.done;
  const bytes = review.exportIfc();
  const { sceneState } = review;
  const reopened = await openBytes(bytes);
  const shown = sceneState.visibleSolids();
  expect(reopened.model.solids.map(({ id }) => id).sort()).toEqual(shown.map(({ id }) => id).sort());
  for (const solid of shown.filter(
    (each) => sceneState.revision.states.has(each) || sceneState.dynamicElements.has(each),
  )) {
    const found = reopened.model.find(solid.id);
    const body = sceneState.bodyOf(solid);
    const what = `${solid.className} ${solid.id} ${solid.name}`;
    expect(found.name, what).toBe(sceneState.revision.nameOf(solid));
    expect([found.box.min, found.box.max], what).toBeNear([body.box.min, body.box.max], 0.001);
    if (surfaces) expect(centreOfSurface(found.body), what).toBeNear(centreOfSurface(body), 0.001);
  }
  for (const solid of shown.filter((each) => !sceneState.dynamicElements.has(each))) {
    const { min, max } = reopened.model.find(solid.id).box;
    expect([min, max], solid.id).toBeNear([solid.box.min, solid.box.max], 0.001);
  }
  expect(review.notices).toEqual([]);
  return { bytes, reopened };
}

/** Each record's type and text by its number, read without the product's own reader. */
export function recordsIn(bytes) {
  const bare = textOf(bytes).replace(/'(?:\\S\\.|''|[^'])*'|\/\*[^]*?\*\//g, (text) =>
    text[0] === "'" ? "''" : '',
  );
  const found = bare.matchAll(/#(\d+)\s*=\s*(\w+)\s*(\([^;]*);/g);
  return new Map(Array.from(found, ([, id, type, text]) => [id, { type: type.toUpperCase(), text }]));
}

/** What a schema check does not see: references to nothing, empty relationships, and shapes or sets of no product. */
export function looseEndsIn(bytes) {
  const records = recordsIn(bytes);
  const users = new Map();
  const faults = [];
  for (const [id, { type, text }] of records) {
    for (const [, target] of text.matchAll(/#(\d+)/g)) {
      if (!records.has(target)) faults.push(`#${id} points at the missing #${target}`);
      if (!/STYLEDITEM|LAYER/.test(type)) users.set(target, (users.get(target) ?? 0) + 1);
    }
    if (type.startsWith('IFCREL') && type !== 'IFCRELCONNECTSPATHELEMENTS' && /\(\s*\)/.test(text))
      faults.push(`#${id} is empty`);
  }
  for (const [id, { type }] of records) {
    const mustBeUsed =
      /^IFC(PRODUCTDEFINITIONSHAPE|SHAPEREPRESENTATION|LOCALPLACEMENT|PROPERTYSET|EXTRUDEDAREASOLID)$/;
    if (mustBeUsed.test(type) && !users.has(id)) faults.push(`#${id} ${type} is unused`);
  }
  return faults;
}
