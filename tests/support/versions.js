import { globalIdOf, smallIfc } from './small-ifc.js';

export const LONER = globalIdOf('Loner');
export const RIDER = globalIdOf('Rider');
export const TWIN = globalIdOf('Twin A');

/** The next export of the small model: `Loner` stands half a metre higher, `Rider` is gone, and the twins are as they were. */
export const nextVersion = () =>
  smallIfc({ more: '#60=IFCCARTESIANPOINT((0.,0.,0.5));\n#61=IFCAXIS2PLACEMENT3D(#60,$,$);\n' })
    .replace('#23=IFCLOCALPLACEMENT(#11,#5)', '#23=IFCLOCALPLACEMENT(#11,#61)')
    .replace(/#32=.*\n/, '')
    .replace('#31,#32,', '#31,');

/** The small model with other GlobalIds throughout. */
export const unrelatedModel = (letter = 'X', options) =>
  smallIfc(options).replace(/'0(\w{20})_'/g, (_, id) => `'0${id}${letter}'`);

const issueOn = (title, globalId) => ({ type: 'issue', title, view: { selection: [{ globalId }] } });

/** Of these, the first three are about what stays as it is. */
export const REVIEW_COMMANDS = [
  { type: 'rename', ids: [TWIN], name: 'Left twin' },
  issueOn('Twins overlap', TWIN),
  { type: 'note', at: [0, 0, 0], text: 'In the open' },
  { type: 'move', ids: [LONER], by: [0, 0, 0.5] },
  issueOn('Rider floats', RIDER),
  {
    type: 'measure',
    kind: 'distance',
    points: [
      [10, 24, 3],
      [10, 24, 4],
    ],
  },
];

const PIXEL =
  'iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mP8z8BQDwAEhQGAhKmMIQAAAABJRU5ErkJggg==';
export const picturedIssue = (title, data = PIXEL) => ({
  type: 'issue',
  title,
  view: { snapshot: { format: 'png', data } },
});
