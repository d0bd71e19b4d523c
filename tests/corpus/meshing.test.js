import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { fitVolumeToElevation } from '../../src/features/drawings/fit-volume';
import { pointFromLocal } from '../../src/geometry/math/axes';
import { boxCentre } from '../../src/geometry/math/box';
import { add, distance, pointAt, rotateAboutUp } from '../../src/geometry/math/vector';
import { IfcLiteMesher } from '../../src/ifc/meshing/ifc-lite-mesher';
import { LocalMesher } from '../../src/ifc/meshing/local-mesher';
import { meshModel } from '../../src/ifc/meshing/mesh-model';
import { parseIfcSource } from '../../src/ifc/source/parse-ifc-source';
import { loadModel } from '../../src/model/load-model';
import { alignmentOf, stationOf } from '../support/alignment.js';
import { assemble } from '../support/assemble.js';
import { CORPUS, modelPath, referenceBoxes } from '../support/corpus.js';
import { Reviewer } from '../support/reviewer.js';
import { readWithWebIfc } from '../support/web-ifc.js';

const namesIn = (folder) => readdirSync(join(CORPUS, folder)).map((file) => file.replace(/\.\w+$/, ''));
const load = (name, supervision) => loadModel(name, readFileSync(modelPath(name)), supervision);
const cornersOf = ({ box }) => [box.min, box.max];
const withReference = namesIn('bounds');

/** Neither mesher gets a triangle out of this wall's clipping, and the report must say so. */
const LEFT_OVER = { Vectorworks12_curved_wall: ['IfcWallStandardCase'] };

it.each(namesIn('ifc'))(
  '%s has every body, within 5 mm of the reference where there is one',
  async (name) => {
    const { model } = await load(name);
    expect(model.missingElements.map(({ element }) => element.className)).toEqual(LEFT_OVER[name] ?? []);
    const boxes = new Map(model.solids.map((solid) => [solid.globalId, cornersOf(solid)]));
    expect(boxes.size).toBeGreaterThan(0);
    for (const { globalId, box } of withReference.includes(name) ? referenceBoxes(name) : []) {
      expect(boxes.get(globalId), globalId).toBeNear(box, 0.005);
    }
  },
);

it.each(readdirSync(join(CORPUS, 'ifczip')))('%s opens', async (file) => {
  const { model } = await loadModel(file, readFileSync(join(CORPUS, 'ifczip', file)));
  expect(model.solids.length).toBeGreaterThan(50);
  expect(model.missingElements).toEqual([]);
});

it('names ifcXML for what it is', () => {
  return expect(
    parseIfcSource(readFileSync(join(CORPUS, 'ifcxml/IkeaKitchenCabinets.ifcxml'))),
  ).rejects.toThrow('this is ifcXML');
});

describe('where the meshers disagree', () => {
  it.each([
    ['AutoCAD-Architecture_Basement', 24],
    ['Japanese_ArchiCAD16_sjis', 22],
    ['CarF_hvac_heating', 222],
    ['Bonsai_simple_house', 84],
    ['ACCA_Railway_SanMartino', 9937],
  ])('%s has its %d elements', async (name, count) => {
    expect((await load(name)).model.solids).toHaveLength(count);
  });

  it('columns stand on their grid', async () => {
    const { model } = await load('IFC4X3_grid-placement');
    const places = model.solids
      .filter(({ className }) => className === 'IfcColumn')
      .map(({ box }) => boxCentre(box).slice(0, 2).map(Math.round));
    expect(new Set(places.map(String)).size).toBe(25);
    expect(places).toContainEqual([-14, 16]);
  });

  it('both agree on a model 6,800 km from the origin', async () => {
    const ifcLiteAlone = {
      start: (name) =>
        name === 'ifc-lite' ? new IfcLiteMesher() : { open: () => Promise.reject(new Error()), close() {} },
    };
    const ours = await load('Allplan2018_Ziegelstrasse');
    const other = await load('Allplan2018_Ziegelstrasse', ifcLiteAlone);
    expect(ours.model.solids).toHaveLength(214);
    for (const solid of ours.model.solids)
      expect(cornersOf(solid)).toBeNear(cornersOf(other.model.find(solid.id)), 0.005);
  });

  it('the railway lies where its design parameters put it, is too much for one drawing, and has sleepers that move', async () => {
    const loaded = await load('ACCA_Railway_SanMartino');
    const { model, source } = loaded;
    const follow = (reference) => source.step.instance(reference.ref);
    const firstItemOf = ({ expressId }) =>
      follow(follow(follow(source.step.instance(expressId).values[6]).values[2][0]).values[3][0]);
    /** From a point to the element's nearest vertex. */
    const gapTo = ({ body }, point) =>
      Math.min(
        ...body.fragments.flatMap(({ shape: { positions }, axes }) =>
          Array.from({ length: positions.length / 3 }, (_, i) =>
            distance(point, pointFromLocal(axes, pointAt(positions, i))),
          ),
        ),
      );
    const pointAlong = alignmentOf(source.step);
    const everyNth = (className, n) =>
      model.solids.filter((solid) => solid.className === className).filter((_, i) => i % n === 0);

    for (const sleeper of everyNth('IfcTrackElement', 97)) {
      const { distance: along, vertical } = stationOf(
        source.step,
        follow(source.step.instance(sleeper.expressId).values[5]).values[1],
      );
      const map = follow(firstItemOf(sleeper).values[0]);
      const [[x, y, z]] = follow(follow(follow(map.values[1]).values[3][0]).values[0]).values[0];
      const { point, heading } = pointAlong(along + x);
      expect(gapTo(sleeper, add(point, rotateAboutUp([0, y, z + vertical], heading)))).toBeLessThan(0.005);
    }
    for (const rail of everyNth('IfcRail', 7)) {
      const solid = firstItemOf(rail);
      const [left, up] = follow(follow(follow(solid.values[1][1]).values[3]).values[2]).values[0];
      const { point, heading } = pointAlong(stationOf(source.step, solid.values[2][1]).distance);
      // The profile's first point, at the middle of the rail's foot, is 172 mm below its origin.
      const foot = add(point, rotateAboutUp([0, left, up - 0.172], heading));
      expect(gapTo(rail, foot)).toBeLessThan(0.005);
    }

    const review = await Reviewer.open(loaded);
    await expect(
      review.editor.projections.update({
        id: '',
        name: '',
        ...fitVolumeToElevation(review.sceneState, [0, 0, 1]),
      }),
    ).rejects.toThrow('it holds 31 million edges, and the most is 16 million');

    const [sleeper] = everyNth('IfcTrackElement', 1);
    const exported = review.run({ type: 'move', ids: [sleeper.id], by: [0, 0, 1] }).exportIfc();
    const moved = (await loadModel('moved', exported)).model.find(sleeper.id);
    expect(cornersOf(moved)).toBeNear(cornersOf(sleeper).map((corner) => add(corner, [0, 0, 1])));
  });
});

describe('models together', () => {
  async function together(...names) {
    const models = [];
    for (const name of names) {
      const source = await parseIfcSource(readFileSync(modelPath(name)));
      const prepared = await meshModel(async () => source, {
        start: (mesher) => new LocalMesher().start(mesher),
      });
      models.push(await assemble(name, String(models.length).repeat(64), prepared, models[0]));
      models.at(-1).source = source;
    }
    return models;
  }

  it.each([
    [['Duplex_A_20110907', 'Duplex_Electrical_feet']],
    [['Duplex_A_georeferenced', 'Duplex_Electrical_feet']],
    [
      [
        'PCERT_Building-Architecture',
        'PCERT_Building-Structural',
        'PCERT_Building-Hvac',
        'PCERT_Building-Landscaping',
      ],
    ],
  ])('%j stand on one site', async (names) => {
    const [first, ...others] = await together(...names);
    for (const { box, placement } of others) {
      expect(placement).toBeUndefined();
      for (const axis of [0, 1, 2])
        expect(Math.min(box.max[axis], first.box.max[axis])).toBeGreaterThan(
          Math.max(box.min[axis], first.box.min[axis]),
        );
    }
  });

  // The set's Revit model is left out: it was exported some 12 m off the others, and nothing in it says so.
  it('the Schependomlaan floors lie on their walls', async () => {
    const [walls, floors, roof] = await together(
      'Schependomlaan_walls_Xella',
      'Schependomlaan_floor_iTConcrete',
      'Schependomlaan_roof_AC18',
    );
    const northWest = ({ box }) => [box.min[0], box.max[1]];
    expect(northWest(floors)).toBeNear(northWest(walls), 0.02);
    expect([floors.placement, roof.placement]).toEqual([undefined, undefined]);
  });

  it('a model with another map conversion is turned into place, and its moves are turned back', async () => {
    const [, bridge] = await together('PCERT_Building-Architecture', 'PCERT_Infra-Bridge');
    // The house's X axis points 60 degrees north of east, and the bridge's due east.
    const apartOnMap = [729011.2259 - 729013.3488, 9063960.6076 - 9063992.6847, -1.3];
    expect(bridge.placement.origin).toBeNear(rotateAboutUp(apartOnMap, -Math.PI / 3), 0.001);
    const [beam] = bridge.solids;
    const review = await Reviewer.open({ model: bridge, source: bridge.source });
    review.run({
      type: 'move',
      ids: [beam.id],
      by: [1, 0, 0],
    });
    const before = await readWithWebIfc(bridge.source.original);
    const after = await readWithWebIfc(review.exportIfc());
    expect(after.elements.get(beam.id).box[0]).toBeNear(
      add(before.elements.get(beam.id).box[0], rotateAboutUp([1, 0, 0], Math.PI / 3)),
    );
  });
});
