import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { boxCentre, boxDiagonal } from '../../src/geometry/math/box';
import { scale } from '../../src/geometry/math/vector';
import { PropertyColumns } from '../../src/ifc/properties/property-columns';
import { isOpening, isSpatialElement } from '../../src/model/element';
import { scratchFolder } from '../support/cli.js';
import { check, CORPUS, modelPath } from '../support/corpus.js';
import { shapesAt } from '../support/edits.js';
import { openBytes } from '../support/reviewer.js';
import { expectReopensAsShown, looseEndsIn, textOf } from '../support/round-trip.js';

const MODELS = readdirSync(join(CORPUS, 'ifc')).map((file) => file.replace(/\.ifc$/, ''));
const folder = scratchFolder();

/** Every kind of edit, each on another element for as long as there are any: hosts and assemblies first. */
function editEverything(review) {
  const { model } = review;
  const carried = (element) => review.review.revision.withDependents([element]);
  const free = model.elements.filter(
    (each) => each.role === 'physical' && !isSpatialElement(each) && each.hosts.length === 0,
  );
  const candidates = free
    .filter((each) => [...carried(each)].some(({ body }) => body))
    .map((element, i, all) => ({
      element,
      rank:
        all.slice(Math.max(0, i - 50), i).filter(({ className }) => className === element.className).length -
        Math.min(3, element.dependents.length),
    }))
    .sort((a, b) => a.rank - b.rank)
    .map(({ element }) => element);
  let next = 0;
  const run = (type, fieldsFor, element = candidates[next++ % candidates.length]) => {
    const { revision } = review.review;
    if (!element || !revision.exists(element)) return undefined;
    const command = {
      type,
      ids: [element.id],
      ...fieldsFor(boxCentre(review.sceneState.boxAround(carried(element))), revision.axesOf(element)),
    };
    if (type === 'scale' && element.className === 'IfcStructuralCurveMember') {
      expect(() => review.review.run(command)).toThrow('is a bare line');
      return run(type, fieldsFor);
    }
    return [...review.review.run(command).values()][0];
  };

  const fillings = model.solids.filter(({ hosts }) => hosts.some(isOpening));
  run('move', (_, axes) => ({ by: scale(axes.x, 0.15) }), fillings[0] ?? null);
  run('duplicate', () => ({ by: [0, 0, 0.35] }), fillings.at(-1) ?? null);
  run('delete', () => ({}), fillings[fillings.length >> 1] ?? null);

  const terrain = candidates.length === 0 ? model.solids[0] : undefined;
  run('move', () => ({ by: [0.5, -0.25, 0.1] }), terrain);
  run('rotate', (about) => ({ about, axis: [0, 0, 1], degrees: 30 }), terrain);
  run('rotate', (about) => ({ about, axis: [1, 1, 0], degrees: -100 }), terrain);
  run('scale', (about, { x, y }) => ({ about, factors: [1.5, 1, 0.8], axes: [x, y] }), terrain);
  run('scale', () => ({ about: 'origins', factors: 0.5 }), terrain);
  run('mirror', (about) => ({ about, normal: [1, 0, 0] }), terrain);
  const copy = run('duplicate', () => ({ by: [0, 3, 0] }));
  if (copy) run('duplicate', () => ({ by: [0, 0, 3] }), review.review.revision.find(copy.newIds[0]));
  run('rename', () => ({ name: "Prüfen: it's \\ 😀" }), terrain);
  const columns = new PropertyColumns(review.source.step);
  const owner = candidates[next % candidates.length] ?? terrain;
  const text = columns.names
    .slice(0, 300)
    .find((name) => typeof columns.valuesOf(name).get(owner.expressId) === 'string');
  const property = { set: 'Review', name: 'Status', ...text, value: 'Geändert' };
  const changed = run('set-property', () => property, terrain);
  const [x, y] = boxCentre(model.box);
  for (const shape of shapesAt([x, y, model.box.min[2] + Math.min(1, boxDiagonal(model.box))]))
    review.run({ type: 'propose', shape });
  if (candidates.length > next) run('delete', () => ({}));
  return changed;
}

/**
 * The checker knows no schema name older than IFC2X3, and ends a string at `\S\'`, which is a letter.
 * It gets both files with those spelled the other way.
 */
const forChecker = (bytes) =>
  Buffer.from(
    textOf(bytes)
      .replace(/'IFC2X2?_FINAL'/, "'IFC2X3'")
      .replaceAll("\\S\\'", '\\X\\A7'),
    'latin1',
  );

it.each(MODELS)(
  '%s takes every kind of edit, stays valid, and reopens as it was shown',
  async (name) => {
    const source = readFileSync(modelPath(name));
    const review = await openBytes(source);
    const property = editEverything(review);
    const { bytes, reopened } = await expectReopensAsShown(review);

    const [before, after] = ['source.ifc', 'edited.ifc'].map((file) => join(folder, file));
    writeFileSync(before, forChecker(source));
    writeFileSync(after, forChecker(bytes));
    expect(check('check-ifc', after, '--source', before)).toMatch(/^0 faults/);
    const inherited = new Set(looseEndsIn(source));
    expect(looseEndsIn(bytes).filter((fault) => !inherited.has(fault))).toEqual([]);

    const owner = reopened.model.find(review.review.revision.find(property.elements[0]).id);
    expect(new PropertyColumns(reopened.source.step).valuesOf(property).get(owner.expressId)).toBe(
      'Geändert',
    );
  },
  400_000,
);
