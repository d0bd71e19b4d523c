import { A_VIEW } from './markups.js';

const spot = (i) => [(i % 140) / 10, (Math.floor(i / 140) % 80) / 10, 1];
const oneOf = (ids, i) => [ids[i % ids.length]];
const small = (i) => [i % 2 === 0 ? 0.01 : -0.005, 0, 0];

/** The common kinds of command. Each gives its `i`th, for some elements of the sample and one issue that exists. */
export const COMMAND_KINDS = {
  note: (i) => ({ type: 'note', at: spot(i), text: `Note ${i}` }),
  measure: (i) => ({ type: 'measure', from: spot(i), to: [0, 0, 0] }),
  move: (i, { ids }) => ({ type: 'move', ids: oneOf(ids, i), by: small(i) }),
  rotate: (i, { ids }) => ({
    type: 'rotate',
    ids: oneOf(ids, i),
    about: [7, 4, 0],
    axis: [0, 0, 1],
    degrees: 1,
  }),
  duplicate: (i, { ids }) => ({
    type: 'duplicate',
    ids: oneOf(ids, i),
    by: [20 * (i % 50), 20 * Math.ceil(i / 50), 0],
  }),
  rename: (i, { ids }) => ({ type: 'rename', ids: oneOf(ids, i), name: `Name ${i}` }),
  'set-property': (i, { ids }) => ({
    type: 'set-property',
    ids: oneOf(ids, i),
    set: 'Review',
    name: 'Round',
    value: i,
  }),
  'hide and show': (i, { ids }) => ({ type: i % 3 === 0 ? 'show' : 'hide', ids: oneOf(ids, i) }),
  issue: (i) => ({ type: 'issue', title: `Issue ${i}`, view: A_VIEW }),
  'edit-issue': (i, { issue }) => ({ type: 'edit-issue', id: issue, assignee: `Person ${i}` }),
  comment: (i, { issue }) => ({ type: 'comment', issue, text: `Comment ${i}` }),
};

const eachKind = Object.values(COMMAND_KINDS);
COMMAND_KINDS['all of these in turn'] = (i, targets) =>
  eachKind[i % eachKind.length](Math.floor(i / eachKind.length), targets);

export const manyCommands = (kind, count, targets) =>
  Array.from({ length: count }, (_, i) => COMMAND_KINDS[kind](i, targets));

/** The ids of the sample's columns and furniture, which have no openings to be cut again. */
export const targetIdsIn = (model) =>
  model.solids.filter(({ className }) => /Column|Furni/.test(className)).map(({ id }) => id);
