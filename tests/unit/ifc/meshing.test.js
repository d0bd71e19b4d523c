import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import manifest from '../../../package.json';
import { entriesToEvict } from '../../../src/app/storage/blob-cache';
import { pointFromLocal } from '../../../src/geometry/math/axes';
import { boxCentre } from '../../../src/geometry/math/box';
import { LocalMesher } from '../../../src/ifc/meshing/local-mesher';
import { meshModel } from '../../../src/ifc/meshing/mesh-model';
import { PREPARED_FORMAT } from '../../../src/ifc/prepared/batch-codec';
import { PreparedFileWriter, readPreparedFile } from '../../../src/ifc/prepared/prepared-file';
import { parseIfcSource } from '../../../src/ifc/source/parse-ifc-source';
import { federationPlacement } from '../../../src/model/federation';
import { loadModel } from '../../../src/model/load-model';
import { openBytes, openSample } from '../../support/reviewer.js';
import { SAMPLE_PATH } from '../../support/sample.js';
import { smallIfc } from '../../support/small-ifc.js';

const start = (name) => new LocalMesher().start(name);

describe('when a mesher fails on an element', () => {
  const FAILURES = {
    stalls: () => new Promise(() => {}),
    crashes: () => Promise.reject(new Error('unreachable')),
  };
  async function loadWith(failure, failing) {
    const reference = await openSample();
    const bad = reference.element('Column C, ground floor').expressId;
    const startFaulty = (name) => {
      const mesher = start(name);
      const mesh = (ids) =>
        failing.includes(name) && ids.includes(bad) ? FAILURES[failure]() : mesher.mesh(ids);
      return { open: (bytes) => mesher.open(bytes), mesh, close: () => mesher.close() };
    };
    return {
      reference,
      ...(await loadModel('sample.ifc', readFileSync(SAMPLE_PATH), { start: startFaulty, timeout: 1500 })),
    };
  }

  it.each(Object.keys(FAILURES))('and %s, the other fills in', async (failure) => {
    const { model, reference } = await loadWith(failure, ['web-ifc']);
    expect(model.missingElements).toEqual([]);
    expect(Math.min(...Object.values(model.report.meshedBy))).toBeGreaterThan(0);
    for (const { id, box } of reference.model.solids)
      expect(Object.values(model.find(id).box)).toBeNear(Object.values(box), 0.005);
  });

  it('and the other does too, that element alone is reported', async () => {
    const { model, reference } = await loadWith('crashes', ['web-ifc', 'ifc-lite']);
    expect(model.missingElements.map(({ element }) => element.name)).toEqual(['Column C, ground floor']);
    expect(model.solids).toHaveLength(reference.model.solids.length - 1);
  });
});

it('keeps one shape for all its copies, and gives it coarser levels', async () => {
  const { model } = await openSample();
  const shapes = new Set(
    model.solids.filter(({ name }) => name === 'Café table').map(({ body }) => body.fragments[0].shape),
  );
  expect(shapes.size).toBe(1);
  const sizes = [0, 2, 5].map((level) => [...shapes][0].triangles(level).length / 3);
  expect(sizes[1]).toBeLessThan(sizes[0] / 2);
  expect(sizes.slice(1)).toEqual([expect.toSatisfy((size) => size > 0), 0]);
});

it('places an element along an alignment: round a bend, and up a grade', async () => {
  const segment = (id, placement, length, parent) =>
    `#${id}=IFCCURVESEGMENT(.CONTINUOUS.,#${placement},IFCLENGTHMEASURE(0.),IFCLENGTHMEASURE(${length}),#${parent});`;
  const more = `#50=IFCCIRCLE(#14,100.);
${segment(51, 14, '-400.', 50)}
#52=IFCCOMPOSITECURVE((#51),.F.);
#53=IFCDIRECTION((1.,0.01));
#54=IFCAXIS2PLACEMENT2D(#13,#53);
#55=IFCVECTOR(#53,1.);
#56=IFCLINE(#13,#55);
${segment(57, 54, '400.', 56)}
#58=IFCGRADIENTCURVE((#57),.F.,#52,$);
#59=IFCPOINTBYDISTANCEEXPRESSION(IFCLENGTHMEASURE(${50 * Math.PI}),2.,$,$,#58);
#60=IFCAXIS2PLACEMENTLINEAR(#59,$,$);
#61=IFCLINEARPLACEMENT($,#60,$);
`;
  const review = await openBytes(smallIfc({ schema: 'IFC4X3_ADD2', more }).replace('#23,#18', '#61,#18'));
  // A quarter turn to the right ends heading south, so 2 m to the left is east. The cube leans back by 1 in 100.
  expect(boxCentre(review.element('Loner').box)).toBeNear([102, -100 + 0.005, Math.PI / 2 + 0.5], 0.001);
});

describe('a federation', () => {
  const onMap = (origin, x = [1, 0, 0]) => ({ origin, x, y: [-x[1], x[0], 0], z: [0, 0, 1] });
  const first = { mapAxes: onMap([500_000, 7_000_000, 10], [0, 1, 0]), location: [5, 5, 0] };

  it('leaves alone a model with the same conversion, or with none and local coordinates', () => {
    expect(federationPlacement(first, first)).toBeUndefined();
    expect(federationPlacement({ location: [20, 0, 0] }, first)).toBeUndefined();
  });

  it('follows another conversion, and map coordinates, to the millimetre', () => {
    expect(
      pointFromLocal(
        federationPlacement({ mapAxes: onMap([500_000, 7_000_020.001, 12]), location: [0, 0, 0] }, first),
        [3, 0, 0],
      ),
    ).toBeNear([20.001, -3, 2], 1e-6);
    expect(
      pointFromLocal(
        federationPlacement({ location: [500_010, 7_000_010, 10] }, first),
        [500_000, 7_000_000.001, 10],
      ),
    ).toBeNear([0.001, 0, 0], 1e-6);
  });

  it('reads a conversion in its own unit', async () => {
    const more =
      "#50=IFCSIUNIT(*,.LENGTHUNIT.,$,.METRE.);\n#51=IFCPROJECTEDCRS('EPSG:1',$,$,$,$,$,#50);\n#52=IFCMAPCONVERSION(#6,#51,100.,200.,3.,0.,2.,0.001);\n";
    const { outline, batches } = await meshModel(
      async () => parseIfcSource(Buffer.from(smallIfc({ unit: 'millimetre', more }))),
      {
        start,
      },
    );
    await batches.return();
    expect(outline.mapAxes).toMatchObject({ origin: [100, 200, 3], x: [0, 1, 0] });
  });
});

describe('a prepared file', () => {
  const SOURCE = 'a'.repeat(64);
  async function drain({ batches }, take = () => {}) {
    const all = [];
    for (;;) {
      const next = await batches.next();
      if (next.done) return { all, report: next.value };
      await take(next.value);
      all.push(next.value);
    }
  }
  async function prepareSample() {
    const prepared = await meshModel(async () => parseIfcSource(readFileSync(SAMPLE_PATH)), { start });
    const writer = new PreparedFileWriter();
    const { all, report } = await drain(prepared, (batch) => writer.add(batch));
    return {
      prepared,
      all,
      report,
      bytes: Buffer.concat(await writer.finish(SOURCE, prepared.outline, report)),
    };
  }

  it('gives back just what was meshed, in less than half the space', async () => {
    const { prepared, all, report, bytes } = await prepareSample();
    const read = await readPreparedFile(bytes, SOURCE);
    const numbers = (batches) =>
      batches.map((batch) =>
        Object.entries(batch)
          .sort()
          .map(([name, array]) => [name, array.join()]),
      );
    const again = await drain(read);
    expect(read.outline).toEqual(JSON.parse(JSON.stringify(prepared.outline)));
    expect([numbers(again.all), again.report]).toEqual([numbers(all), report]);
    expect(bytes.length).toBeLessThan(
      all.flatMap(Object.values).reduce((sum, array) => sum + array.byteLength, 0) / 2,
    );
  });

  it('is refused when damaged, cut off, of another format or of another source', async () => {
    const { bytes } = await prepareSample();
    const withByte = (at) => bytes.map((byte, i) => (i === at ? byte ^ 2 : byte));
    for (const bad of [
      withByte(bytes.length - 100),
      withByte('SITEWALK-PREPARED '.length),
      bytes.subarray(0, 3000),
      new Uint8Array(0),
    ]) {
      expect(await readPreparedFile(bad, SOURCE)).toBeUndefined();
    }
    expect(await readPreparedFile(bytes, 'b'.repeat(64))).toBeUndefined();
  });

  it('gets a new format number when a mesher changes', () => {
    const versions = ['web-ifc', '@ifc-lite/geometry'].map((name) => manifest.dependencies[name]);
    expect([PREPARED_FORMAT, ...versions]).toEqual([4, '0.0.81', '7.4.0']);
  });

  it('is evicted for newer ones within the cap', () => {
    const cached = [40, 10, 30, 20].map((used) => ({ key: `used at ${used}`, used, size: 4 }));
    const evicted = (capacity) => entriesToEvict(cached, capacity).map(({ used }) => used);
    expect([evicted({ bytes: 9, count: 9 }), evicted({ bytes: 99, count: 3 })]).toEqual([[20, 10], [10]]);
  });
});
