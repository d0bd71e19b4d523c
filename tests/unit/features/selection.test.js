import { describe, expect, it, vi } from 'vitest';
import { parseLength } from '../../../src/model/text/parse-quantity';
import { appearanceInputsOf, appearanceOf } from '../../../src/renderer/model/appearance/appearance';
import { HoverFade } from '../../../src/renderer/model/appearance/hover-fade';
import { openSample } from '../../support/reviewer.js';

const B = 'Column B, ground floor';
const C = 'Column C, ground floor';
const ON_B = [4, 5, 1.2];
const ON_C = [7.5, 5, 1.2];
const sortedNames = (review) => review.selectedNames().sort();

describe.each(['mouse', 'touch', 'controller'])('with a %s', (device) => {
  const columnsAlone = async () =>
    (await openSample()).run({ type: 'isolate', names: [B, C, 'Terrace'] }).standAt([6, -3, 1.6]);

  it('adds, toggles and subtracts', async () => {
    const review = await openSample();
    const after = (mode, point) => {
      review.choose('toolOptions', mode)[device].click(point);
      return review.selectedNames();
    };
    expect([
      after('Replace', ON_C),
      after('Add', ON_B),
      after('Add', ON_B),
      after('Toggle', ON_C),
      after('Subtract', ON_B),
    ]).toEqual([[C], [C, B], [C, B], [B], []]);
  });

  it('takes what is inside a rectangle drawn rightwards, and what one drawn leftwards crosses', async () => {
    const review = (await columnsAlone()).choose('toolOptions', 'Rectangle');
    review[device].stroke([3, 5, 3.6], [7.5, 5, -0.6]);
    expect(review.selectedNames()).toEqual([B]);
    review[device].stroke([7.5, 5, 2], [3, 5, 1]);
    expect(sortedNames(review)).toEqual([B, C]);
    review[device].stroke([7, 5, 2], [5, 5, 1]);
    expect(review.selectedNames()).toEqual([]);
  });

  it('sweeps up what it passes over, even between two frames', async () => {
    const review = (await columnsAlone()).choose('toolOptions', 'Sweep');
    review[device].stroke([3, 5, 1.2], [9, 5, 1.2]);
    expect(review.selectedNames()).toEqual([B, C]);
  });
});

it('leaves what a section cuts away out of a rectangle', async () => {
  const review = (await openSample()).run({ type: 'isolate', names: [B, C] }).standAt([6, -3, 1.6]);
  review.run({ type: 'section', origin: [0, 0, 1], normal: [0, 0, 1] });
  review.mouse.stroke([9, 5, 2.5], [3, 5, 1.5], { selectionModifier: 'toggle' });
  expect(review.selectedNames()).toEqual([]);
  review.mouse.stroke([3, 5, 1.5], [9, 5, -0.5], { selectionModifier: 'toggle' });
  expect(sortedNames(review)).toEqual([B, C]);
});

it('widens to the assembly, the type, the storey and the space', async () => {
  const review = await openSample();
  const widened = (name, to) =>
    review.select(name).choose('selection', to).workspace.selection.elements.value;
  expect(widened('South roof slope', 'Assembly').map(({ name }) => name)).toEqual(['Pitched roof']);
  const ofType = widened(C, 'Same type');
  const ofClass = widened(C, 'Same class');
  expect(new Set(ofType.map(({ typeId }) => typeId))).toEqual(new Set([review.element(C).typeId]));
  expect([ofType.length, ofClass.length]).toEqual([4, 6]);
  const onStorey = widened(C, 'Storey').map(({ name }) => name);
  expect([
    onStorey.includes('South wall, ground floor'),
    onStorey.includes('South wall, first floor'),
  ]).toEqual([true, false]);
  const inSpace = widened(C, 'Room contents');
  expect(inSpace.map(({ name }) => name)).toEqual(expect.arrayContaining([B, C]));
  expect(inSpace.filter(({ className }) => className === 'IfcFurniture').length).toBeGreaterThan(5);
  expect(inSpace.filter(({ className, box }) => className === 'IfcWall' || box.min[0] > 11)).toEqual([]);
});

describe('a change of selection', () => {
  const listening = async () => {
    const review = await openSample();
    const names = (elements) => elements.map(({ name }) => name);
    review.heard = [];
    review.workspace.selection.changes.listen(({ added, removed, reason }) =>
      review.heard.push([names(added), names(removed), reason]),
    );
    return review;
  };

  it('says what came, what went and why, and only when something did', async () => {
    const review = await listening();
    review.mouse.click(ON_C).click(ON_C).click(ON_B);
    review.run({ type: 'delete', names: [B] });
    expect(review.heard).toEqual([
      [[C], [], 'click'],
      [[B], [C], 'click'],
      [[], [B], 'gone'],
    ]);
  });

  it('can be vetoed or rewritten, until the guard is taken away', async () => {
    const review = await listening();
    const stop = review.workspace.selection.guard(({ added: [first] }) =>
      first.name === B ? false : [review.element('Terrace')],
    );
    review.mouse.click(ON_B).click(ON_C);
    stop();
    review.mouse.click(ON_B);
    expect(review.heard).toEqual([
      [['Terrace'], [], 'click'],
      [[B], ['Terrace'], 'click'],
    ]);
  });
});

it('sets, adds to and takes from the isolated set, and shows what is added meanwhile', async () => {
  const review = await openSample();
  const shown = () =>
    review.sceneState
      .visibleSolids()
      .map(({ name }) => name)
      .sort();
  review.select(B).choose('selection', 'Only these');
  expect(shown()).toEqual([B]);
  review.select(C).choose('selection', 'Add these');
  expect(shown()).toEqual([B, C]);
  review.choose('edit', 'Duplicate');
  review.select(B).choose('selection', 'Take these out');
  expect(shown()).toEqual([C, C]);
});

describe('highlights', () => {
  const lookOf = (review, name) =>
    appearanceOf(review.element(name), appearanceInputsOf(review.workspace).value, 0);

  it('give colour, opacity, an outline or nothing, and the selection lies on top', async () => {
    const review = await openSample();
    const { highlights } = review.workspace.elementStyles;
    const plain = lookOf(review, C);
    highlights.add('Tracked', [review.element(C)]);
    expect(lookOf(review, C)).toEqual(plain);
    highlights.define('Demolish', { color: '#ff0000', opacity: 0.4, outline: '#00ff00' });
    highlights.add('Demolish', [review.element(C)]);
    expect(lookOf(review, C)).toEqual({ tint: [1, 0, 0, 0.85], opacity: 0.4, outline: '#00ff00' });
    const selected = lookOf(review.select(C), C);
    expect([selected.outline, selected.tint[2] > 0.1]).toEqual(['#1f63e0', true]);
    expect(() => highlights.define('Bad', { color: 'red' })).toThrow('#rrggbb');
  });

  it('ghost all but the selection', async () => {
    const review = (await openSample()).select('Pitched roof').choose('selection', 'Ghost the rest');
    expect(['South roof slope', C].map((name) => lookOf(review, name).opacity < 0.2)).toEqual([false, true]);
  });

  it('fade in under the pointer, and out after it', () => {
    const fade = new HoverFade();
    const at = (hovered, time) => {
      fade.advance(hovered, time);
      return fade.amountOf('wall');
    };
    const amounts = [
      at('wall', 1000),
      at('wall', 1040),
      at('wall', 1200),
      at(undefined, 5000),
      at(undefined, 5100),
      at(undefined, 5400),
    ];
    expect(amounts.map((amount) => Math.round(amount * 10))).toEqual([2, 6, 10, 9, 5, 0]);
  });
});

describe('colouring', () => {
  const legendOf = (review) =>
    vi.waitFor(() =>
      review
        .rows('colour')
        .find(({ label }) => label === 'Legend')
        .items.map(({ label, detail }) => [label, Number(detail)]),
    );

  it('goes by storey, with a legend that selects', async () => {
    const review = (await openSample()).choose('colour', 'Storey');
    const legend = await legendOf(review);
    expect(legend.map(([label]) => label)).toEqual(['First floor', 'Ground floor', 'Loft', 'No value']);
    expect(legend.reduce((sum, [, count]) => sum + count, 0)).toBe(review.model.solids.length);
    review
      .rows('colour')
      .find(({ label }) => label === 'Legend')
      .items[2].choose(false);
    expect(review.selectedNames()).toContain('South roof slope');
  });

  it('goes by any property, the type’s and an edited one too', async () => {
    const review = (await openSample()).choose('colour', 'Property');
    review.rows('colour')[1].write('columncommon.fire');
    const property = await vi.waitFor(() => review.rows('colour')[2].items[0]);
    property.choose();
    review.run({
      type: 'set-property',
      names: [C],
      set: 'Pset_ColumnCommon',
      name: 'FireRating',
      value: 'R 120',
    });
    expect(await legendOf(review)).toEqual([
      ['R 90', 3],
      ['R 120', 1],
      ['No value', review.model.solids.length - 4],
    ]);
  });
});

describe('the table', () => {
  const filtered = async (text, review) => {
    review ??= await openSample();
    review.rows('search')[0].write(text);
    await vi.waitFor(() => expect(review.rows('search')[1].text).not.toContain('Reading'));
    const [, remark, , table] = review.rows('search');
    return remark.isWarning
      ? remark.text
      : Array.from({ length: table.count }, (_, i) => table.rowAt(i).cells[0]).sort();
  };

  it.each([
    ['SOUTH wall ground', ['South wall, ground floor']],
    ['Type="IfcWall" & Storey="First floor" & Name~south', ['South wall, first floor']],
    ['type = Wall && (name ~ "west" || Name~east) & !Storey~floor', ['East wall, loft', 'West wall, loft']],
    [
      'Pset_ColumnCommon.FireRating="R 90" & Storey!="Ground floor"',
      ['Column B, first floor', 'Column C, first floor'],
    ],
    ['IsExternal=true & Length>=16000 & Name~first', ['North wall, first floor', 'South wall, first floor']],
    ['Type="IfcWall" &', 'Expected a name such as Type at the end'],
    ['Name="open', 'A quotation mark is not closed'],
    ['(Name=a', 'Expected ) at the end'],
    ['Colour=red', 'No element has a property named Colour'],
  ])('filters by %s', async (text, expected) => {
    expect(await filtered(text)).toEqual(expected);
  });

  it('follows edits, sorts, and selects its matches', async () => {
    const review = (await openSample())
      .run({ type: 'rename', names: [B], name: 'Post 10' })
      .run({ type: 'rename', names: [C], name: 'Post 9' });
    await filtered('Name~"post "', review);
    review.rows('search')[3].columns[0].sort.run();
    expect([0, 1].map((index) => review.rows('search')[3].rowAt(index).cells[0])).toEqual([
      'Post 9',
      'Post 10',
    ]);
    expect(sortedNames(review.choose('search', 'Select these'))).toEqual([B, C]);
  });

  it('sorts the elements that lack a value to the end', async () => {
    const review = (await openSample()).run({
      type: 'set-property',
      names: [B],
      set: 'Review',
      name: 'Zone',
      value: 'West',
    });
    await filtered('Zone!=East', review);
    review.rows('search')[3].columns[3].sort.run();
    expect(review.rows('search')[3].rowAt(0).cells[0]).toBe(B);
  });
});

it.each([
  ['1,2 m', 1.2],
  ['1200', 1.2],
  ['1.2', 1.2],
  ['3', 3],
  ['-45cm', -0.45],
  ['5 mm', 0.005],
  [`3' 11 1/4"`, 1.20015],
  [`3’-11”`, 1.1938],
  [`3'11`, 1.1938],
  ['1/2"', 0.0127],
  ['10 ft', 3.048],
])('reads the length %s', (text, metres) => {
  expect(parseLength(text)).toBeNear(metres, 1e-9);
});

it.each(['', 'm', '1..2', '1 2', '1/0"', '1e9', 'NaN'])('refuses the length %j', (text) => {
  expect(() => parseLength(text)).toThrow('Type a length');
});
