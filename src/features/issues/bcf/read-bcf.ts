import { InputError } from '../../../ifc/input-error';
import type { RecordOf, ReviewRecord } from '../../../review/records';
import type { ReviewRegistry } from '../../../review/registry';
import { PROJECT_ID } from '../records';
import { BcfArchiveReader } from './archive-reader';
import { AttachmentCollector } from './attachments';
import { TopicReader, type TopicRecords } from './read-topic';
import { asGuid, EXTENSION_LISTS } from './values';

const NEWEST_MAJOR_VERSION = 3;
/** The files in an archive's root that BCF itself defines. */
const STANDARD_FILES = /^(bcf\.version|project\.bcfp|extensions\.x(ml|sd)|bcf\.extensions|documents\.xml)$/i;

/** Reads BCF 1.0 to 3.0 into records. It gives all of them, or throws. */
export function readBcf(zip: Uint8Array, registry: ReviewRegistry): ReviewRecord[] {
  const records = readArchive(new BcfArchiveReader(zip));
  const now = Date.now();
  return records.map((record, order) => {
    // Passing through JSON drops the fields that the file did not have.
    const json: unknown = JSON.parse(JSON.stringify({ ...record, created: now + order }));
    const valid = registry.parseRecord(json);
    if (!valid) throw new InputError(`the ${record.type} ${record.id} in it is damaged`);
    return valid;
  });
}

function readArchive(archive: BcfArchiveReader): ReviewRecord[] {
  const version = archive.readXml('bcf.version').attribute('VersionId');
  if (Math.floor(parseFloat(version ?? '1')) > NEWEST_MAJOR_VERSION)
    throw new InputError(`it is BCF ${version}. Sitewalk reads 1.0 to 3.0`);
  const markupPaths = archive.paths.filter((path) => /(^|\/)markup\.bcf$/i.test(path));
  if (markupPaths.length === 0 && !version) throw new InputError('the archive holds no BCF topics');

  const attachments = new AttachmentCollector();
  attachDocuments(archive, attachments);
  const topics = markupPaths.map((path) => new TopicReader(archive, attachments, path).read());
  checkGuidsAreUnique(topics);
  const project = readProject(archive);
  attachUnreadFiles(archive, attachments);

  const topicRecords = topics
    .sort(byIndexThenDate)
    .flatMap(({ issue, comments, views }) => [issue, ...comments, ...views]);
  return [...topicRecords, ...attachments.records, ...project];
}

/** Version 3.0 lists its documents in one file, and stores each under its GUID. */
function attachDocuments(archive: BcfArchiveReader, attachments: AttachmentCollector): void {
  for (const node of archive.readXml('documents.xml').findAll('Documents', 'Document')) {
    const guid = node.attribute('Guid') ?? '';
    const name = node.childText('Filename') ?? 'document';
    const bytes = archive.read(`documents/${guid}`, archive.root);
    if (bytes) attachments.add(name, bytes, asGuid(guid), node.childText('Description'));
  }
}

/** Files that nothing refers to are kept too, so that they are there when the archive is written again. */
function attachUnreadFiles(archive: BcfArchiveReader, attachments: AttachmentCollector): void {
  for (const path of archive.unreadPaths) {
    if (STANDARD_FILES.test(path.slice(archive.root.length))) continue;
    const bytes = archive.read(path, '');
    if (bytes) attachments.add(path, bytes);
  }
}

function checkGuidsAreUnique(topics: readonly TopicRecords[]): void {
  const guids = topics.map(({ issue }) => issue.id);
  const repeated = guids.find((guid, index) => guids.indexOf(guid) !== index);
  if (repeated) throw new InputError(`two topics in it have the GUID ${repeated}`);
}

const byIndexThenDate = ({ issue: a }: TopicRecords, { issue: b }: TopicRecords) =>
  (a.index ?? Infinity) - (b.index ?? Infinity) || Date.parse(a.date) - Date.parse(b.date);

/** Gives one record, or none if the archive has neither a project nor extensions. */
function readProject(archive: BcfArchiveReader): RecordOf<'project'>[] {
  const project = archive.readXml('project.bcfp').find('Project');
  const lists = readExtensions(archive);
  if (!project.exists && Object.keys(lists).length === 0) return [];
  const projectId = project.attribute('ProjectId');
  const name = project.childText('Name');
  return [{ type: 'project', id: PROJECT_ID, created: 0, projectId, name, lists }];
}

/** Reads the values that the project allows. Version 3.0 lists them, and earlier ones restrict types in a schema. */
function readExtensions(archive: BcfArchiveReader): Record<string, string[]> {
  const listFiles = [archive.readXml('extensions.xml'), archive.readXml('bcf.extensions')];
  const schemaTypes = archive.readXml('extensions.xsd').findAll('redefine', 'simpleType');
  const lists: Record<string, string[]> = {};
  for (const { listName, itemName, schemaType } of EXTENSION_LISTS) {
    const items = listFiles.flatMap((file) => file.findAll(listName, itemName));
    const type = schemaTypes.find((node) => node.attribute('name') === schemaType);
    const enumerations = type?.findAll('restriction', 'enumeration') ?? [];
    const values = [
      ...items.flatMap((node) => node.text?.trim() ?? []),
      ...enumerations.flatMap((node) => node.attribute('value') ?? []),
    ];
    if (values.length > 0) lists[listName] = values;
  }
  return lists;
}
