// Stores a project with the code that the page and the server share: `tsx tests/compatibility/make-project-fixture.js FOLDER`.
// Run it once for each new project format. The browser keeps the same files under the same paths.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createReviewDocument, REVIEW_REGISTRY } from '../../src/features';
import {
  factsOf,
  newProject,
  ProjectFolder,
  withOpenModels,
  writeInventory,
} from '../../src/features/projects';
import { readOutline } from '../../src/ifc/outline';
import { loadModel } from '../../src/model/load-model';
import { Review } from '../../src/review/review';
import { Autosave } from '../../src/review/storage/autosave';
import { writeReviewFile } from '../../src/review/storage/review-file';
import { DiskFiles } from '../../src/server/projects/disk-files';
import { smallIfc } from '../support/small-ifc.js';
import { picturedIssue, REVIEW_COMMANDS } from '../support/versions.js';

const [target] = process.argv.slice(2);
const files = new DiskFiles(join(target, 'data'));
const folder = new ProjectFolder(files, REVIEW_REGISTRY);
const bytes = Buffer.from(smallIfc());
const { model, source } = await loadModel('house.ifc', bytes);
const { key, sha256, fileName } = model;
const facts = factsOf({ sha256, fileName }, readOutline(source));
await folder.save(withOpenModels(newProject(key, fileName), [{ ...facts, key }], Date.now()));
await folder.writeFile(key, 'inventories', sha256, await writeInventory(model));
await files.write(`models/${sha256}/source`, bytes);

const document = createReviewDocument();
const autosave = new Autosave(document, folder.reviewOf(key));
await autosave.restore();
const review = new Review([model], document);
for (const command of REVIEW_COMMANDS) review.run(command);
await autosave.flush();
await folder.addRestorePoint(key);
review.run(picturedIssue('Pictured'));
for (const [hash, picture] of document.blobs.held) await folder.writeFile(key, 'blobs', hash, picture);
await autosave.flush();
writeFileSync(join(target, 'review.sitewalk'), writeReviewFile(review));
