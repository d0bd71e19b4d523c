import { createHash, randomBytes, randomUUID } from 'node:crypto';
import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import * as Y from 'yjs';
import { scratchFolder } from './cli.js';
import { encodePng } from './png.js';

const FIXTURES = 'tests/fixtures/release-1';
const readJson = (name) => JSON.parse(readFileSync(join(FIXTURES, name)));

export const RELEASE_1_MODEL = join(FIXTURES, 'model.ifc');
export const RELEASE_1_RECORDS = readJson('room.sitewalk').records;
/** The token of the room's link for editors. */
export const RELEASE_1_TOKEN = readJson('guest-link.json').hash.replace('#join=', '');

/** A valid PNG of about that size, which is like no other and does not compress. */
export const noisyPicture = (bytes) => Buffer.concat([encodePng(4, 3, [200, 60, 40]), randomBytes(bytes)]);

/** The two records of an issue with its picture inside, as release 1 wrote them. */
export function release1Issue(title, picture) {
  const issue = RELEASE_1_RECORDS.find(({ type }) => type === 'issue');
  const view = RELEASE_1_RECORDS.find((record) => record.issue === issue.id && record.type === 'view');
  const id = randomUUID();
  const guid = randomUUID();
  const snapshot = { format: 'png', data: picture.toString('base64') };
  return [
    { ...issue, id, title },
    { ...view, id: `${id}/view/${guid}`, guid, issue: id, snapshot },
  ];
}

/** A copy of the data folder that release 1 left. Any more records are added to its room as release 1 stored them. */
export function release1Room(moreRecords = []) {
  const data = scratchFolder();
  cpSync(join(FIXTURES, 'data'), data, { recursive: true });
  const folder = join(data, 'rooms', RELEASE_1_TOKEN.split('.')[0]);
  if (moreRecords.length > 0) {
    const doc = new Y.Doc();
    for (const record of moreRecords) doc.getMap('records').set(record.id, record);
    const update = Y.encodeStateAsUpdate(doc);
    const checksum = createHash('sha256').update(update).digest('hex').slice(0, 12);
    writeFileSync(join(folder, 'review', `${Date.now()}-00000000-${checksum}.yjs`), update);
  }
  return { data, folder };
}

/** The document that a page of release 1 has once it has joined that room. */
export function release1Document({ folder }) {
  const doc = new Y.Doc();
  for (const name of readdirSync(join(folder, 'review'))) {
    Y.applyUpdate(doc, readFileSync(join(folder, 'review', name)));
  }
  return doc;
}
