import { encodePng } from './png.js';

const A = [10, 20, 3];
const B = [12, 20, 3];
const C = [12, 21.5, 3];

/** Words that would break a page, an XML file, a STEP file or a PDF that did not keep them as text. */
export const AWKWARD = `<b>Tür</b> & "it's" ]]> (50\\%) \\X2\\ Łódź 建物 🏠`;

/** A command for each kind of markup. */
export const EVERY_MARKUP = [
  { type: 'measure', kind: 'distance', points: [A, B] },
  { type: 'measure', kind: 'polyline', points: [A, B, C] },
  { type: 'measure', kind: 'angle', points: [A, B, C] },
  { type: 'measure', kind: 'area', points: [A, B, C] },
  { type: 'measure', kind: 'perpendicular', points: [B, C] },
  { type: 'measure', kind: 'gap', points: [A, C] },
  { type: 'measure', kind: 'clearance', points: [A, [10, 20, 5.5], B, C] },
  { type: 'measure', kind: 'level', points: [A] },
  { type: 'measure', kind: 'coordinates', points: [B], onMap: [500012, 5400020, 303] },
  { type: 'measure', kind: 'volume', points: [C], volume: 2 },
  { type: 'measure', kind: 'slope', points: [A], normal: [0, 0.6, 0.8] },
  { type: 'note', at: C, text: AWKWARD },
  { type: 'sketch', kind: 'stroke', points: [A, B, C], color: '#22a055' },
  { type: 'sketch', kind: 'arrow', points: [A, C] },
  { type: 'sketch', kind: 'cloud', points: [A, B, C, [10, 21.5, 3]] },
];

export const A_VIEW = {
  camera: { eye: [5, 10, 6], forward: [0, 1, 0], up: [0, 0, 1], fieldOfView: 50, aspect: 1.5 },
  planes: [{ origin: [0, 0, 3.5], normal: [0, 0, 1] }],
  snapshot: { format: 'png', data: encodePng(6, 4, [200, 30, 30]).toString('base64') },
};
