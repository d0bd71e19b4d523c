import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { openModel } from '../../../dist/library.js';
import clearWidth from '../../../examples/clear-width.js';
import { showPlugins } from '../../../src/api/plugin-ui';
import { Plugins } from '../../../src/api/plugins';
import { ScriptedModel } from '../../../src/api/scripted-model';
import { openSample } from '../../support/reviewer.js';
import { until } from '../../support/rooms.js';
import { SAMPLE_PATH } from '../../support/sample.js';

const lowest = ({ positions }, axis) => Math.min(...positions.filter((_, i) => i % 3 === axis));
const SLAB = {
  positions: [0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 9],
  indices: [0, 1, 2, 0, 1, 3, 1, 2, 3, 0, 2, 3],
  color: '#ff0000',
};

describe('the library', () => {
  it('finds entities, follows references both ways, and reads properties and meshes', async () => {
    const model = await openModel(SAMPLE_PATH);
    const walls = await model.byClass('ifcwall');
    const elements = await model.byClass('IfcElement');
    expect([
      walls.length > 10,
      elements.length > walls.length,
      await model.byClass('IfcElement', { exactly: true }),
    ]).toEqual([true, true, []]);
    const [wall] = walls;
    expect([await model.byId(wall.id), await model.byGlobalId(wall.globalId), await model.byId(1e9)]).toEqual(
      [wall, wall, undefined],
    );
    expect(
      (await model.referencesFrom(wall)).find(({ className }) => className === 'IfcLocalPlacement').id,
    ).toBe(wall.attributes.ObjectPlacement.ref);
    const holder = (await model.referencesTo(wall)).find(
      ({ className }) => className === 'IfcRelContainedInSpatialStructure',
    );
    expect((await model.byId(holder.attributes.RelatingStructure.ref)).name).toBe('Ground floor');
    expect((await model.byGlobalId(holder.globalId)).id).toBe(holder.id);
    expect((await model.propertiesOf(wall)).Pset_WallCommon.IsExternal).toBe(true);
    expect(lowest(await model.meshOf(wall), 2)).toBeCloseTo(0, 4);
    await expect(model.byClass('IfcWal')).rejects.toThrow('no class named "IfcWal"');
    await expect(openModel(Buffer.from('nothing'), { fileName: 'a.ifc' })).rejects.toThrow(
      /^a.ifc: this is not an IFC file/,
    );
  });

  it('commits a transaction, or rolls all of it back', async () => {
    const model = await openModel(new Blob([readFileSync(SAMPLE_PATH)]));
    const [column, other] = await model.byClass('IfcColumn');
    const ids = [column.globalId];
    const x = lowest(await model.meshOf(column), 0);
    const failing = () => {
      model.run({ type: 'move', ids, by: [1, 0, 0] });
      return model.run({ type: 'delete', ids: ['nobody'] });
    };
    expect(() => model.transaction(failing)).toThrow('no element has the id "nobody"');
    expect(() => model.transaction(async () => model.run({ type: 'delete', ids }))).toThrow('cannot wait');
    expect(Buffer.from(await model.export('ifc')).equals(readFileSync(SAMPLE_PATH))).toBe(true);

    const copy = '1Copy00000000000000000';
    model.transaction(() => {
      model.run({ type: 'duplicate', ids, by: [2, 0, 0], newIds: [copy] });
      expect(() => model.transaction(failing)).toThrow();
      model.run({ type: 'set-property', ids: [copy], set: 'Review', name: 'New', value: true });
      model.run({ type: 'delete', ids: [other.globalId] });
    });
    for (const each of [model, await openModel(await model.export('ifcjson'))]) {
      const added = await each.byGlobalId(copy);
      expect([lowest(await each.meshOf(added), 0), lowest(await each.meshOf(column), 0)]).toEqual([
        expect.closeTo(x + 2, 3),
        expect.closeTo(x, 3),
      ]);
      expect([(await each.propertiesOf(added)).Review, await each.byGlobalId(other.globalId)]).toEqual([
        { New: true },
        undefined,
      ]);
      expect((await each.byClass('IfcColumn')).map(({ globalId }) => globalId)).toContain(copy);
    }
    await expect(model.export('ifcx')).rejects.toThrow('only an IFCX model');
  });

  it('calls a plugin’s hooks, mesher and decoder, and switches off one that throws', async () => {
    const calls = [];
    const problems = [];
    const meshed = [];
    const good = {
      name: 'Good',
      modelOpened: ({ fileName }, viewer) => calls.push([fileName, viewer]),
      batchMeshed: (ids) => meshed.push(...ids),
      dispose: () => calls.push('disposed'),
      meshers: { IfcColumn: () => SLAB },
      decodeProperties: ({ className }, sets) => ({
        Decoded: { What: className, Sets: Object.keys(sets).length },
      }),
    };
    const bad = [
      {
        name: 'Rejects',
        modelOpened: async () => Promise.reject(new Error('late')),
        decodeProperties: () => ({ Never: {} }),
      },
      {
        name: 'Bad mesh',
        meshers: { IfcWall: () => ({ positions: [0], indices: [0, 1, 2] }) },
        dispose: () => calls.push('tidied'),
      },
    ];
    const model = await openModel(SAMPLE_PATH, {
      plugins: [...bad, good],
      onProblem: (text) => problems.push(text),
    });
    const [column] = await model.byClass('IfcColumn');
    const [wall] = await model.byClass('IfcWall');
    const { positions, indices } = await model.meshOf(column);
    expect([
      indices.length,
      Math.max(...positions.filter((_, i) => i % 3 === 2)),
      (await model.meshOf(wall)).indices.length > 12,
    ]).toEqual([12, 9, true]);
    expect(lowest({ positions }, 0), 'it stands where the column does').toBeGreaterThan(1);
    expect([meshed.length, meshed]).toEqual([
      new Set(meshed).size,
      expect.arrayContaining([column.globalId, wall.globalId]),
    ]);
    const sets = await model.propertiesOf(wall);
    expect([sets.Decoded.What, sets.Never]).toEqual(['IfcWall', undefined]);
    model.dispose();
    expect(calls).toEqual(['tidied', ['sample.ifc', undefined], 'disposed']);
    expect(problems).toEqual([
      expect.stringMatching(/Bad mesh failed, and is switched off: its mesh for #\d+/),
      'The plugin Rejects failed, and is switched off: late',
    ]);
  });
});

describe('in a view, a plugin', () => {
  async function reviewWith(plugin) {
    const review = await openSample();
    const plugins = new Plugins((text) => review.notices.push(text));
    showPlugins(plugins, review.context, [
      new ScriptedModel(review.model, review.workspace, review.answers.query, plugins),
    ]);
    plugins.use(plugin);
    return review;
  }

  it('adds a tool whose handles preview, commit and undo as any other', async () => {
    let chosen;
    let selected;
    const review = await reviewWith({
      name: 'Lift',
      selectionChanged: (ids) => {
        selected = ids;
      },
      tool: {
        label: 'Lift',
        hint: 'Pick something to lift.',
        click: (hit) => {
          chosen = hit;
        },
        handles: () =>
          chosen
            ? [
                {
                  at: chosen.point,
                  along: [0, 0, 2],
                  commandFor: (metres) => ({ type: 'move', ids: [chosen.globalId], by: [0, 0, metres] }),
                },
              ]
            : [],
      },
    });
    review.choose('tools', 'Lift').controller.click([7.5, 5, 1]);
    await until(() => expect(review.toolbox.handles.value).toHaveLength(1));
    const { name } = review.model.find(chosen.globalId);
    review.controller.press('plugin-0').moveBy([0, 0, 0.52]);
    expect([review.offsetOf(name), review.records('move')]).toEqual([[0, 0, 0.5], []]);
    review.controller.release();
    expect([review.select(name).records('move').length, selected]).toEqual([1, [chosen.globalId]]);
  });

  it('that throws loses its tool, panel and colours, and the review goes on', async () => {
    const plugin = clearWidth({ least: 5 });
    const review = await reviewWith({
      ...plugin,
      tool: { label: 'Boom', hint: '', click: () => JSON.parse('{') },
    });
    const coloured = () => review.workspace.elementStyles.highlights.elementsOf('Narrow door').size;
    await until(() =>
      expect(coloured()).toBe(review.model.solids.filter(({ className }) => className === 'IfcDoor').length),
    );
    review.choose('tools', 'Boom').mouse.click([7.5, 5, 1]);
    await until(() => expect(review.notices).toEqual([expect.stringMatching(/Clear width failed/)]));
    expect([
      review.toolbox.toolName.value,
      review.ui.tools.value.filter(({ name }) => name.startsWith('plugin')),
      review.panelNames.filter((name) => name.startsWith('plugin')),
      coloured(),
    ]).toEqual(['select', [], [], 0]);
  });
});
