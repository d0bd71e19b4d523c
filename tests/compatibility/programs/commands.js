// These programs are written against release 1, and must never be changed to suit a later one.

export const WALL = '259$Xb21kEFvZ34l5ENfgH';
export const COLUMN = '1G75q$Mik75eKIMO2r23G2';
export const TABLE = '2nr8eT_is6LQBrR4fkMM42';
const OTHER_COLUMN = '01mJWNLK25de_Pb64QUjgO';
const CHAIR = '2gFxqnRig5Ah5vzoRdZyyu';
const SOFA = '07AqO_YKs4sPdQB9ockAiG';
const COUNTER = '3c6NfV89A9ggDlA4RKIadd';
const COPY = '0Copy00000000000000001';
const BLOCK = '0Block0000000000000001';

/** A PNG of one pixel. */
const PICTURE = {
  format: 'png',
  data: 'iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNk+M9QDwADhgGAWjR9awAAAABJRU5ErkJggg==',
};

const VIEW = {
  camera: { eye: [3, 2, 1.6], forward: [0, 1, 0], up: [0, 0, 1], fieldOfView: 60, aspect: 1.5 },
  planes: [{ origin: [0, 0, 2.5], normal: [0, 0, 1] }],
  selection: [{ globalId: COLUMN }],
  visibility: { showsRest: true, exceptions: [{ globalId: SOFA }] },
  colours: [{ color: 'FF0000', components: [{ globalId: WALL }] }],
  snapshot: PICTURE,
};

// prettier-ignore
const SHAPES = [
  { kind: 'wall', from: [20, 0, 0], to: [24, 0, 0], thickness: 0.2, height: 2.5 },
  { kind: 'outline', points: [[20, 2], [24, 2], [24, 5], [20, 5]], holes: [[[21, 3], [22, 3], [22, 4]]], level: 0, height: 0.3 },
  { kind: 'cylinder', base: [26, 1, 0], radius: 0.4, height: 2 },
  { kind: 'sphere', centre: [26, 4, 1], radius: 0.5 },
  { kind: 'pipe', path: [[20, 7, 2], [23, 7, 2], [23, 9, 2]], radius: 0.05, bend: 0.3 },
  { kind: 'duct', path: [[25, 7, 2], [28, 7, 2], [28, 9, 2]], width: 0.4, height: 0.25 },
];

// prettier-ignore
const MARKUPS = [
  { type: 'measure', kind: 'polyline', points: [[1, 1, 0], [4, 1, 0], [4, 5, 0]] },
  { type: 'measure', kind: 'angle', points: [[6, 1, 0], [5, 1, 0], [5, 2, 0]] },
  { type: 'measure', kind: 'area', points: [[7, 1, 0], [9, 1, 0], [9, 4, 0], [7, 4, 0]] },
  { type: 'measure', kind: 'perpendicular', points: [[3, 0.3, 1], [3, 2, 1]] },
  { type: 'measure', kind: 'gap', points: [[4.15, 5, 1], [7.35, 5, 1]] },
  { type: 'measure', kind: 'clearance', points: [[6, 3, 0], [6, 3, 2.95], [6, 0.3, 1], [6, 9.7, 1]] },
  { type: 'measure', kind: 'level', points: [[2, 7, 0]] },
  { type: 'measure', kind: 'coordinates', points: [[3, 7, 0]], onMap: [1003, 2007, 50] },
  { type: 'measure', kind: 'volume', points: [[4, 4.85, 1]], volume: 0.2655 },
  { type: 'measure', kind: 'slope', points: [[5, 9, 1]], normal: [-0.6, 0, 0.8] },
  { type: 'sketch', kind: 'stroke', points: [[10, 1, 0], [10.5, 1.5, 0], [11, 1, 0]], color: '#22a055' },
  { type: 'sketch', kind: 'arrow', points: [[10, 3, 0], [11, 4, 0]] },
  { type: 'sketch', kind: 'cloud', points: [[13, 1, 0], [15, 1, 0], [15, 3, 0], [13, 3, 0]] },
];

// prettier-ignore
const ANNOTATIONS = [
  { kind: 'dimension', points: [[0, 0, 1.2], [16, 0, 1.2], [8, -1, 1.2]], direction: [1, 0, 0] },
  { kind: 'angle', points: [[2, 0, 1.2], [0, 0, 1.2], [0, 2, 1.2]] },
  { kind: 'callout', points: [[1, 1, 1.2], [3, 3, 1.2], [4, 4, 1.2]], text: 'Move', enclosure: 'circle' },
  { kind: 'slope', points: [[5, 9, 1]], direction: [-0.6, 0, 0.8] },
  { kind: 'level', points: [[12, 3, 0]] },
  { kind: 'text', points: [[12, 5, 1.2]], text: 'Café', degrees: 15 },
  { kind: 'stamp', points: [[17, 9, 1.2]], block: 'north arrow', factor: 1 },
];

function editElements(run) {
  run({ type: 'move', ids: [COLUMN], by: [0.5, 0, 0] });
  run({ type: 'rotate', ids: [TABLE], about: [2, 2.1, 0], axis: [0, 0, 1], degrees: 45, by: [0, 0.2, 0] });
  run({ type: 'scale', ids: [COUNTER], about: 'origins', factors: [1.2, 1, 1] });
  run({ type: 'mirror', ids: [SOFA], about: [3, 9, 0], normal: [1, 0, 0] });
  run({ type: 'duplicate', ids: [OTHER_COLUMN], by: [0, 2, 0], newIds: [COPY] });
  run({ type: 'delete', ids: [CHAIR] });
  run({ type: 'rename', ids: [COPY], name: 'Säule “neu”' });
  run({ type: 'set-property', ids: [WALL], set: 'Review', name: 'Checked', value: true });
  run({ type: 'lock', ids: [WALL, TABLE] });
  run({ type: 'unlock', ids: [TABLE] });
}

function proposeShapes(run) {
  const block = { kind: 'block', corner: [20, -4, 0], size: [1, 1, 1] };
  run({ type: 'propose', id: BLOCK, name: 'Plinth', shape: block });
  run({ type: 'reshape', id: BLOCK, shape: { ...block, size: [2, 1, 0.5] } });
  run({ type: 'paint', ids: [BLOCK], color: '#3366aa', opacity: 1 });
  for (const shape of SHAPES) run({ type: 'propose', shape });
}

function markUp(run) {
  const [distance] = run({ type: 'measure', from: [0, 0, 0], to: [3, 0, 0] });
  run({ type: 'move-point', id: distance, index: 1, to: [4, 0, 0] });
  for (const command of MARKUPS) run(command);
  const [note] = run({ type: 'note', at: [1, 2, 1.5], text: 'Check' });
  run({ type: 'edit-note', id: note, text: 'Check the café’s headroom' });
  const [spare] = run({ type: 'note', at: [1, 3, 1.5], text: 'Removed again' });
  run({ type: 'remove', id: spare });
}

function discuss(run) {
  const [issue] = run({ type: 'issue', title: 'Column in the way', labels: ['Structure'], view: VIEW });
  run({ type: 'edit-issue', id: issue, status: 'In progress', assignee: 'Structure', due: '2027-03-31' });
  run({ type: 'comment', issue, text: 'Moved by 500 mm.' });
  const [view] = run({ type: 'save-view', name: 'Café', view: VIEW });
  run({ type: 'restore-view', id: view });
  run({ type: 'tour', name: 'Ground floor', stops: [{ view, caption: 'The café' }] });
}

function draw(run) {
  const size = { width: 22, height: 16, scale: 100 };
  const plane = { origin: [8, 5, 1.2], normal: [0, 0, 1], right: [1, 0, 0] };
  const [drawing] = run({ type: 'drawing', name: 'Plan', ...plane, ...size, depth: 1.5 });
  const [style] = run({ type: 'style', name: 'Red', color: '#d3202a', tick: 'arrow' });
  // prettier-ignore
  const [block] = run({ type: 'block', name: 'Cross', paths: [[[-1, 0], [1, 0]], [[0, -1], [0, 1]]] });
  const [sheet] = run({ type: 'sheet', number: 'A-101', label: 'Plans', paper: 'A3' });
  run({ type: 'viewport', drawing, name: 'Plan', centre: plane.origin, ...size, sheet, at: [160, 170] });
  for (const annotation of ANNOTATIONS) run({ type: 'annotation', drawing, style, ...annotation });
  run({ type: 'annotation', drawing, kind: 'stamp', points: [[17, 2, 1.2]], block });
}

function changeWhatIsShown(run, fileName) {
  run({ type: 'show-all' });
  run({ type: 'isolate', ids: [WALL], mode: 'set' });
  run({ type: 'show-all' });
  run({ type: 'hide', ids: [SOFA, TABLE] });
  run({ type: 'show', ids: [TABLE] });
  run({ type: 'tint', model: fileName, color: '#e8833a' });
  run({ type: 'section', id: 'second', origin: [15, 0, 0], normal: [1, 0, 0], isOff: true });
  run({ type: 'section-box', centre: [12, 4, 3], size: [40, 20, 12] });
}

/** Runs every command of release 1, with every kind of shape, markup and annotation. */
export function runEveryCommand(model) {
  const run = (command) => model.run(command);
  for (const step of [editElements, proposeShapes, markUp, discuss, draw]) step(run);
  changeWhatIsShown(run, model.fileName);
}
