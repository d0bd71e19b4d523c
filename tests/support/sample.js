import { fileURLToPath } from 'node:url';

export const SAMPLE_PATH = fileURLToPath(new URL('../../assets/sample.ifc', import.meta.url));

/** What the mouse test and the headset test both do to the sample, and must both find in its export. */
export const MOVED_COLUMN = { name: 'Column C, ground floor', by: [0.5, 0, 0], eastFace: 8.15 };
