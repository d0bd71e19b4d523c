import { describe, expect, it } from 'vitest';
import { fitVolumeToStorey } from '../../../src/features/drawings/fit-volume';
import { spaceLabelsOn } from '../../../src/features/drawings/projection/space-labels';
import { TICKS } from '../../../src/formats/plot/styles';
import { subtract } from '../../../src/geometry/math/vector';
import {
  annotate,
  exported,
  facing,
  openDrawing,
  settled,
  shownAt,
  textsOn,
} from '../../support/drawings.js';
import { dxfEntities } from '../../support/dxf.js';
import { AWKWARD } from '../../support/markups.js';
import { readPdf } from '../../support/pdf.js';
import { openBytes, openSample } from '../../support/reviewer.js';
import { smallIfc } from '../../support/small-ifc.js';
import { readWithWebIfc } from '../../support/web-ifc.js';

const statusOf = (review) =>
  review.rows('drawings').find(({ kind, isWarning }) => kind === 'text' && isWarning)?.text;
const drag = (review, id, by) =>
  review.mouse
    .press(id)
    .moveBy(subtract(shownAt(review, by), shownAt(review, [0, 0])))
    .release();

describe('a plan', () => {
  it('has space names with areas, door swings, and the markups of its storey', async () => {
    const review = (await openDrawing())
      .run({ type: 'note', at: [2, 2, 1], text: 'Here' })
      .run({ type: 'note', at: [2, 2, 4], text: 'Upstairs' });
    expect(textsOn(review, 'ROOMS')).toEqual(
      expect.arrayContaining(['0.02\nMeeting room\n25.9 m²', '0.03\nKitchen\n16.2 m²']),
    );
    expect(textsOn(review, 'NOTES')).toEqual(['Here']);
    const arcs = dxfEntities(await exported(review, 'drawings', 'DXF')).filter(
      ({ type, layer }) => type === 'ARC' && layer === 'DOOR-SWINGS',
    );
    expect(arcs).toHaveLength(4);
    // The partition runs north, so its doors open westwards, and a left hinge is the southern one.
    expect(
      arcs.map(({ points, codes }) => [...points[0], ...codes[50], ...codes[51]].map(Number)),
    ).toContainEqual([11.05, 4.55, 90, 180].map((value) => expect.closeTo(value, 1)));
  });

  it('moves a space’s name out of a door’s swing, unless that fills the space', async () => {
    const { sceneState, model } = await openSample();
    const volume = fitVolumeToStorey(sceneState, model.storeys[0]);
    const kitchenWith = (...swings) =>
      spaceLabelsOn(sceneState, volume, [], swings).find(({ longName }) => longName === 'Kitchen');
    const { at } = kitchenWith();
    const swing = (radius) => ({
      kind: 'arc',
      at: at.map((x) => x - radius / 2),
      radius,
      from: 0,
      sweep: Math.PI / 2,
    });
    const moved = kitchenWith(swing(0.9));
    expect(Math.hypot(moved.at[0] - at[0], moved.at[1] - at[1])).toBeGreaterThan(0.45 + 0.7);
    expect(kitchenWith(swing(9)).at).toEqual(at);
  });

  it('has each grid line once, with a bubble at both ends', async () => {
    const grid = (n) => `#${n}=IFCGRID('${String(n).padStart(22, '0')}',$,$,$,$,#900,$,(#905),(#906),$,$);`;
    const lines = `#900=IFCLOCALPLACEMENT($,#907);#907=IFCAXIS2PLACEMENT3D(#908,$,$);#908=IFCCARTESIANPOINT((10.,20.,0.));#901=IFCCARTESIANPOINT((0.,0.));#902=IFCCARTESIANPOINT((0.,1.));#909=IFCCARTESIANPOINT((1.,0.));#903=IFCPOLYLINE((#901,#902));#904=IFCPOLYLINE((#901,#909));#905=IFCGRIDAXIS('A',#903,.T.);#906=IFCGRIDAXIS('1',#904,.T.);`;
    const review = await openBytes(
      smallIfc().replace('ENDSEC;\nEND', `${lines}${grid(910)}${grid(911)}\nENDSEC;\nEND`),
    );
    await openDrawing(review.model.storeys[0].element.name, review);
    expect(textsOn(review, 'GRID-BUBBLES')).toEqual(['A', 'A', '1', '1']);
  });

  it('says when it is out of date, and then shows the moves and proposals', async () => {
    const review = await openDrawing();
    expect(statusOf(review.run({ type: 'note', at: [1, 1, 1], text: 'No change' }))).toBeUndefined();
    review
      .run({ type: 'hide', names: ['Column B, ground floor'] })
      .run({ type: 'propose', shape: { kind: 'block', corner: [1, 1, 0], size: [1, 1, 2] } });
    expect(statusOf(review)).toBe('Out of date');
    const { cuts } = await review.editor.projections.update(review.editor.drawing.value);
    expect([
      statusOf(review),
      ...['IfcColumn', 'IfcBuildingElementProxy'].map(
        (name) => cuts.find(({ kind }) => kind === name).regions.length,
      ),
    ]).toEqual([undefined, 3, 1]);
  });

  it('has a frame that the gizmo pushes, shifts and turns, while its annotations stay on the building', async () => {
    const review = annotate(await openDrawing(), 'Text', [3, 3]).type('Stays');
    const before = review.records('drawing')[0];
    review
      .choose('drawings', 'Adjust in 3D')
      .standAt([30, -20, 20])
      .mouse.press('face-z-')
      .moveBy([0, 0, -1])
      .release();
    review.mouse.press('face-x+').moveBy([2, 0, 0]).release();
    review.choose('toolOptions', 'Turn').mouse.press('ring-z').turnBy(30).release();
    const { width, depth, origin, right } = review.records('drawing')[0];
    expect([width, depth, origin, right]).toBeNear([
      before.width + 2,
      3,
      before.origin[0] + 1,
      before.origin[1],
      1.2,
      Math.sqrt(0.75),
      0.5,
      0,
    ]);
    expect(review.records('annotation')[0].points).toBeNear([3, 3, 1.2]);
  });
});

describe('annotations', () => {
  it('dimensions between snapped points, of a line, and in a chain, and steps back one level at a time', async () => {
    const review = await openDrawing();
    annotate(review, 'Dimension', [0.02, 10.02], [15.98, 10.01], [8, 12]);
    annotate(review, 'Of a line', [16.01, 5.5], [17.5, 5]);
    annotate(review, 'Chain', [0, 0], [1, 0], [2, -1.5], [4.6, 0], [3.6, 0], [3.6, 0]);
    annotate(review, 'Angle', [1, 0], [0, 0], [0, 10]);
    expect(textsOn(review, 'DIMENSIONS')).toEqual(['16000', '3400', '1000', '2600', '1000', '90°']);

    annotate(review, 'Dimension', [0, 0], [16, 0]);
    const hints = [1, 2, 3, 4].map(() => {
      review.toolbox.escape();
      return review.toolbox.tool.hint().slice(0, 16);
    });
    expect(hints).toEqual(['Pick the second ', 'Pick the first p', 'Pick an annotati', 'Pick an element ']);
  });

  it('are offered in the order of their kinds, each mode with its own option', async () => {
    const review = await openDrawing();
    const menus = () => review.rows('toolOptions').filter(({ kind }) => kind === 'menu');
    const optionsByMode = menus()[0].actions.map(({ label }) => {
      review.choose('toolOptions', label);
      return [label, menus()[1]?.label];
    });
    expect(optionsByMode).toEqual([
      ['Select', undefined],
      ['Dimension', 'Along'],
      ['Of a line', undefined],
      ['Chain', 'Along'],
      ['Angle', undefined],
      ['Callout', 'Around'],
      ['Slope', undefined],
      ['Level', undefined],
      ['Text', undefined],
      ['Block', 'Block'],
      ['Viewport', undefined],
    ]);
  });

  it('have the handles of their kind: a level reads the model again, and a block turns and scales', async () => {
    const review = annotate(await openDrawing(), 'Level', [9, 4]);
    annotate(review, 'Select', [9, 4]);
    drag(review, 'point-0', [-0.4, 2.3]);
    expect(textsOn(review, 'ANNOTATIONS')).toEqual(['+0.900']);

    annotate(review.choose('toolOptions', 'Done'), 'Block', [-1.5, 11.5]);
    annotate(review, 'Select', [-0.8, 11.5]);
    drag(review, 'arm', [-1, 2]);
    expect(review.records('annotation')[1]).toMatchObject({ degrees: 90, factor: 2 });
  });

  it('takes levels and slopes from the model, in plan and in section', async () => {
    const review = annotate(await openDrawing(), 'Level', [8.6, 6.3]);
    expect(textsOn(annotate(review, 'Slope', [9, 4]), 'ANNOTATIONS')).toEqual(['+0.900', 'Flat']);
    review
      .choose('drawings', 'All drawings')
      .run({ type: 'section', origin: [9.5, 0, 0], normal: [1, 0, 0] });
    await openDrawing('From the section plane', review);
    annotate(annotate(review, 'Slope', [9.5, 1.5, 9.19]), 'Level', [9.5, 0.9, 3.2]);
    expect(textsOn(review, 'ANNOTATIONS')).toEqual(['60.0%', '+3.200']);
  });

  it('are picked, changed by their handles and removed', async () => {
    const review = annotate(await openDrawing(), 'Dimension', [0, 10], [16, 10], [8, 12]);
    annotate(review, 'Select', [5, 12]);
    drag(review, 'point-1', [-1.51, 0]);
    drag(review, 'point-2', [0, 0.5]);
    expect(textsOn(review, 'DIMENSIONS')).toEqual(['14500']);
    expect(review.records('annotation')[0].points[2][1]).toBeNear(12.5, 0.01);
    expect(review.choose('toolOptions', 'Remove').records('annotation')).toEqual([]);
  });

  it('follow their style when it changes, and each tick looks different', async () => {
    const review = annotate(await openDrawing(), 'Dimension', [0, 10], [16, 10], [8, 12]);
    review
      .choose('drawings', 'Styles')
      .choose('drawings', 'New style')
      .choose('drawings', 'Feet, inches')
      .choose('drawings', 'Red');
    review.choose('drawings', 'Change text size').type('5');
    annotate(annotate(review, 'Dimension', [0, 0], [16, 0], [8, -2]), 'Dimension', [0, 0], [0, 10], [-2, 5]);
    const figures = () => review.editor.pages.value[0].page.items.filter(({ dimension }) => dimension);
    expect(
      figures().map(({ color, primitives }) => [color, primitives.at(-1).text, primitives.at(-1).height]),
    ).toEqual([
      [undefined, '16000', 2.5],
      ['#e5282e', `52' 5 15/16"`, 5],
      ['#e5282e', `32' 9 11/16"`, 5],
    ]);
    const [{ id }] = review.records('style');
    const looks = TICKS.map((tick) => {
      review.run({ type: 'style', id, tick });
      return JSON.stringify(figures()[1].primitives);
    });
    expect(new Set(looks).size).toBe(8);
    expect(() => review.run({ type: 'remove', id })).toThrow('that style is in use');
  });

  it('stamp a block that is defined once, from the selection', async () => {
    const review = (await openDrawing())
      .select('Column B, ground floor')
      .choose('drawings', 'Blocks')
      .choose('drawings', 'Block from the selection');
    await new Promise(setImmediate);
    annotate(annotate(review, 'Block', [6, 3], [9, 4]), 'Select', [9.15, 4]);
    review
      .choose('toolOptions', 'Change scale')
      .type('2')
      .choose('toolOptions', 'Change rotation')
      .type('30');
    const bytes = await exported(review.choose('drawings', 'Frame'), 'drawings', 'DXF');
    const inserts = dxfEntities(bytes).filter(({ type }) => type === 'INSERT');
    expect(inserts.map(({ points, codes }) => [points[0], Number(codes[41]), Number(codes[50])])).toBeNear(
      [6, 3, 1, 0, 9, 4, 2, 30],
      0.001,
    );
    expect(
      new TextDecoder().decode(bytes).match(/AcDbBlockBegin\r\n {2}2\r\nColumn B- ground floor/g),
    ).toHaveLength(1);
  });
});

describe('sheets', () => {
  async function onSheet() {
    const review = annotate(await openDrawing(), 'Dimension', [0, 10], [16, 10], [8, 12]);
    annotate(review, 'Viewport', [10, -1], [17, 7]).choose('toolOptions', '1:50');
    return settled(review.choose('toolOptions', 'Put on a sheet'));
  }

  it('have viewports that are previewed as a rectangle', async () => {
    const review = annotate(await openDrawing(), 'Viewport', [10, 1]);
    const { guides } = review.toolbox.tool.feedback(review.mouse.pointAt(shownAt(review, [14, 7])).pointer());
    const corners = [
      [10, 1],
      [14, 1],
      [14, 7],
      [10, 7],
    ];
    expect(guides.map(([start]) => start)).toBeNear(corners.flatMap((corner) => shownAt(review, corner)));
  });

  it('hold viewports that are moved by the border, resized by eight handles, and annotated in', async () => {
    const review = await onSheet();
    const [before] = review.records('viewport');
    expect([review.toolbox.handles.value.length, review.records('sheet')[0].paper]).toEqual([9, 'A3']);
    const onSheets = (by) =>
      subtract(review.editor.surface.value.toProject(by), review.editor.surface.value.toProject([0, 0]));
    review.mouse
      .press('size-w')
      .moveBy(onSheets([-10, 5]))
      .release();
    review.mouse
      .press('border')
      .moveBy(onSheets([100, -20]))
      .release();
    const [{ width, height, at }] = review.records('viewport');
    expect([width, height, at]).toBeNear([7.5, 8, before.at[0] + 95, before.at[1] - 20], 0.01);

    review.toolbox.tool.doubleClick(
      review.mouse.pointAt(review.editor.surface.value.toProject(at)).pointer(),
    );
    expect(
      textsOn(annotate(facing(review), 'Dimension', [11.15, 0.3], [15.7, 0.3], [13, 1]), 'DIMENSIONS'),
    ).toEqual(['4550']);
    expect(textsOn(review, 'SHEET-TEXT')).toEqual(
      expect.arrayContaining(['A-101', '1:50', expect.stringContaining('Orchard')]),
    );
    for (let i = 0; i < 4; i++) review.toolbox.undo();
    expect(
      [review.records('sheet'), review.records('viewport').length],
      'the sheet and the placing were one step',
    ).toEqual([[], 1]);
  });

  it('export as one PDF, and as DXF in millimetres with nothing outside the viewport', async () => {
    const review = (await onSheet())
      .choose('sheets', 'New sheet')
      .choose('sheets', 'ANSI B')
      .choose('sheets', 'Change label')
      .type(AWKWARD);
    const pages = await readPdf(await exported(review, 'sheets', 'All sheets as PDF'));
    expect(pages).toMatchObject([
      { size: [420, 297], text: expect.stringContaining('Meeting room'), pictures: 0 },
      { size: [432, 279], text: expect.stringContaining('<b>Tür</b> & "it\'s"') },
    ]);
    const walls = dxfEntities(
      await exported(review.choose('sheets', 'A-101 Ground floor, part 1'), 'sheets', 'DXF'),
    ).filter(({ layer }) => layer === 'CUT-IfcWall');
    const xs = walls.flatMap(({ points }) => points.map(([x]) => x));
    expect(Math.max(...xs) - Math.min(...xs), 'from the shopfront at 10.2 m to 16 m, at 1:50').toBeNear(
      116,
      0.01,
    );
  });
});

it('draws a 5 m wall 50 mm long at 1:100, in PDF and SVG', async () => {
  const review = await openSample();
  review
    .run({
      type: 'propose',
      name: 'Five',
      shape: { kind: 'wall', from: [0, 0, 0], to: [5, 0, 0], thickness: 0.2, height: 3 },
    })
    .run({ type: 'isolate', names: ['Five'] });
  await openDrawing('Ground floor', review);
  review.choose('drawings', '1:100');
  const [{ extent }] = await readPdf(await exported(review, 'drawings', 'PDF'));
  expect(extent).toBeNear([50, 2], 0.005);
  const svg = new TextDecoder().decode(await exported(review, 'drawings', 'SVG'));
  const xs = [...svg.match(/id="CUT-IfcWall">\n.* d="(.*)"/)[1].matchAll(/[ML]([\d.]+)/g)].map((match) =>
    Number(match[1]),
  );
  expect(Math.max(...xs) - Math.min(...xs)).toBeNear(50, 0.005);
  expect(svg).toMatch(/width="([\d.]+)mm" height="([\d.]+)mm" viewBox="0 0 \1 \2"/);
});

it('keeps text as text in SVG, and has a layer’s look in DXF', async () => {
  const review = annotate(await openDrawing(), 'Text', [3, 3]).type('<script>&');
  expect(new TextDecoder().decode(await exported(review, 'drawings', 'SVG'))).toContain(
    '>&#60;script&#62;&#38;</text>',
  );
  review
    .choose('drawings', 'Layers')
    .choose('drawings', 'VISIBLE')
    .choose('drawings', 'Blue')
    .choose('drawings', 'Dotted')
    .choose('drawings', '0.5 mm');
  const text = new TextDecoder()
    .decode(await exported(review.choose('drawings', 'Frame'), 'drawings', 'DXF'))
    .replace(/\s+/g, ' ');
  expect(text).toContain(`2 VISIBLE 70 0 62 5 420 ${0x1f63e0} 6 DOT 370 50`);
  expect(text).toMatch(/2 HIDDEN 70 0 62 -8 420 \d+ 6 DASHED/);
});

it('writes a plan on the map where the model says where it is', async () => {
  const conversion = `#900=IFCPROJECTEDCRS('EPSG:25832',$,$,$,$,$,$);\n#901=IFCMAPCONVERSION($,#900,500000.,5400000.,300.,0.,1.,1.);\n`;
  const review = (await openBytes(smallIfc().replace('ENDSEC;\nEND', `${conversion}ENDSEC;\nEND`))).run({
    type: 'section',
    origin: [0, 0, 3.5],
    normal: [0, 0, 1],
  });
  await openDrawing('From the section plane', review);
  const corner = async (label) =>
    dxfEntities(await exported(review, 'drawings', label)).find(({ type }) => type === 'LWPOLYLINE')
      .points[0];
  const [x, y] = await corner('DXF');
  expect(await corner('DXF on the map')).toBeNear([500000 - y, 5400000 + x]);
});

it('goes into IFC in Bonsai’s conventions, comes back as the same records, and is not doubled', async () => {
  const review = annotate(await openDrawing(), 'Chain', [0, 0], [1, 0], [2, -1.5], [3.6, 0], [3.6, 0]);
  annotate(
    annotate(annotate(review, 'Callout', [6, 4], [8, 6], [9, 8]).type(AWKWARD), 'Level', [9, 4]),
    'Block',
    [-1, 11],
  );
  review.choose('drawings', 'Put on a sheet').run({ type: 'style', id: 'standard-style', tick: 'dot' });
  const first = await review.exportIfc();
  expect((await readWithWebIfc(first)).annotations.map(({ kind }) => kind)).toEqual([
    'DRAWING',
    'DIMENSION',
    'TEXT_LEADER',
    'PLAN_LEVEL',
    'LINEWORK',
  ]);
  expect(Buffer.from(first).toString()).toMatch(
    /IFCBLOCK\(#\d+,[\d.]+,[\d.]+,2000\.\)[^]*'HumanScale',\$,IFCLABEL\('1:100'\)[^]*IFCGROUP\(.*'DRAWING'\)/,
  );

  const again = await openBytes(first);
  expect(again.review.records.value).toEqual(review.review.records.value);
  expect([
    again.model.solids.length,
    Buffer.from(await again.exportIfc()).equals(Buffer.from(first)),
  ]).toEqual([review.model.solids.length, true]);
  const second = Buffer.from(
    await again.run({ type: 'remove', id: again.records('annotation')[0].id }).exportIfc(),
  ).toString();
  expect(
    ['IFCANNOTATION', 'IFCGROUP', 'IFCBLOCK'].map((type) => second.split(`=${type}(`).length - 1),
  ).toEqual([4, 1, 1]);
});
