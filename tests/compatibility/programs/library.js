import { COLUMN, runEveryCommand, TABLE, WALL } from './commands.js';

const toMillimetres = (metres) => Math.round(metres * 1000) + 0;

function boxOf({ positions }) {
  const coordinates = [0, 1, 2].map((axis) => Array.from(positions).filter((_, i) => i % 3 === axis));
  return coordinates.flatMap((values) => [Math.min(...values), Math.max(...values)]).map(toMillimetres);
}

function messageOf(work) {
  try {
    work();
  } catch (error) {
    return error.message;
  }
}

/** A plugin with every member. It notes in `heard` what it is told. */
export function fullPlugin(heard) {
  return {
    name: 'Everything',
    highlights: { Marked: { color: '#d9b830', opacity: 0.5, outline: '#000000' } },
    modelOpened: (model, viewer) => {
      heard.opened = [model.fileName, viewer !== undefined];
    },
    batchMeshed: (ids) => {
      heard.meshedColumn ||= ids.includes(COLUMN);
    },
    selectionChanged: (ids) => {
      heard.selected = ids;
    },
    dispose: () => {
      heard.disposed = true;
    },
    decodeProperties: (entity) => ({ Decoded: { Class: entity.className } }),
    meshers: {
      IfcRailing: () => ({ positions: [0, 0, 0, 1, 0, 0, 0, 1, 0], indices: [0, 1, 2], color: '#ff0000' }),
    },
    tool: {
      label: 'Lift',
      hint: 'Drag the arrow.',
      click: (hit) => {
        heard.clicked = hit === undefined || typeof hit.globalId === 'string';
      },
      handles: () => [
        {
          at: [8, 5, 12],
          along: [0, 0, 1],
          commandFor: (z) => ({ type: 'move', ids: [TABLE], by: [0, 0, z] }),
        },
      ],
    },
    panel: {
      title: 'Everything',
      rows: () => [
        { text: 'A line of text' },
        {
          button: 'Press me',
          press: () => {
            heard.pressed = true;
          },
        },
        {
          label: 'Limit',
          metres: 0.9,
          change: (metres) => {
            heard.changed = metres;
          },
        },
        {
          label: 'Things',
          items: [
            {
              label: 'A thing',
              detail: '1',
              choose: () => {
                heard.chosen = true;
              },
            },
          ],
        },
      ],
    },
  };
}

/** Uses every member of `openModel`'s result, in Node or in a browser, and gives what it saw. */
export async function useLibrary(openModel, source) {
  const heard = {};
  const problems = [];
  const faulty = { name: 'Faulty', modelOpened: () => Promise.reject(new Error('on purpose')) };
  const model = await openModel(source, {
    fileName: 'model.ifc',
    plugins: [fullPlugin(heard), faulty],
    onProblem: (text) => problems.push(text),
  });
  const wall = await model.byGlobalId(WALL);
  const classesOf = (entities) => [...new Set(entities.map(({ className }) => className))].sort();
  const [railing] = await model.byClass('IfcRailing');
  const seen = {
    facts: [model.fileName, model.schema, model.metresPerUnit, model.warnings],
    wall,
    byId: (await model.byId(wall.id)).globalId,
    walls: (await model.byClass('IfcWall')).length,
    exactly: (await model.byClass('IfcElement', { exactly: true })).length,
    referencesFrom: classesOf(await model.referencesFrom(wall)),
    referencesTo: classesOf(await model.referencesTo(wall)),
    pluginMesh: (await model.meshOf(railing)).indices.length,
    refusal: messageOf(() => model.run({ type: 'move', ids: ['nothing'], by: [1, 0, 0] })),
    rolledBack: messageOf(() =>
      model.transaction(() => {
        model.run({ type: 'move', ids: [COLUMN], by: [0, 0, 50] });
        throw new Error('on purpose');
      }),
    ),
  };
  model.transaction(() => runEveryCommand(model));
  seen.properties = await model.propertiesOf(wall);
  seen.movedColumn = boxOf(await model.meshOf(await model.byGlobalId(COLUMN)));
  seen.exports = {};
  for (const format of ['ifc', 'ifczip', 'ifcjson', 'glb']) {
    const start = (await model.export(format)).subarray(0, format === 'ifcjson' ? 1 : 2);
    seen.exports[format] = new TextDecoder().decode(start);
  }
  seen.layerRefusal = await model.export('ifcx').catch((error) => error.message);
  model.dispose();
  return { ...seen, heard, problems };
}
