import { type RecordOf, type Records, recordsOfType } from '../../../review/records';
import { type Issue, SUGGESTED_VALUES } from '../records';
import { attachmentBytes, BcfArchiveWriter } from './archive-writer';
import { asGuid, type BcfVersion } from './values';
import { writeProject } from './write-project';
import { TopicWriter } from './write-topic';
import { group, leaf, tag } from './write-xml';

/** The records must hold the bytes of their pictures. A picture that is only named by its hash is left out. */
export function writeBcf(records: Records, version: BcfVersion): Uint8Array<ArrayBuffer> {
  const isVersion3 = version === '3.0';
  const archive = new BcfArchiveWriter();
  const issues = recordsOfType(records, 'issue').map((issue) =>
    isVersion3 ? withRequiredFields(issue) : issue,
  );
  const detailedVersion = isVersion3 ? undefined : leaf('DetailedVersion', version);
  archive.addXml('bcf.version', tag('Version', { VersionId: version }, detailedVersion));
  writeProject(archive, records, issues, version);
  for (const issue of issues) new TopicWriter(archive, records, issue, version).write();

  const attachments = recordsOfType(records, 'attachment');
  if (isVersion3) writeDocuments(archive, attachments, issues);
  else for (const attachment of attachments) archive.addToRoot(attachment);
  return archive.zip();
}

/** Version 3.0 demands fields that earlier ones could leave out. */
const withRequiredFields = (issue: Issue): Issue => ({
  ...issue,
  title: issue.title.trim() || 'Untitled',
  topicType: issue.topicType ?? SUGGESTED_VALUES.topicType[0],
  status: issue.status ?? SUGGESTED_VALUES.status[0],
});

/** Version 3.0 stores documents under their GUIDs. A file that serves only as a model or a snippet is in the root already. */
function writeDocuments(
  archive: BcfArchiveWriter,
  attachments: readonly RecordOf<'attachment'>[],
  issues: readonly Issue[],
): void {
  const references = issues.flatMap(({ documents = [] }) => documents);
  const referencedIds = new Set(references.map(({ attachment }) => attachment));
  const documents = attachments.filter(
    (attachment) => referencedIds.has(attachment.id) || !archive.isInRoot(attachment),
  );
  if (documents.length === 0) return;
  for (const each of documents) archive.add(`documents/${asGuid(each.id)}`, attachmentBytes(each));
  const entries = documents.map(({ id, name, description }) =>
    tag(
      'Document',
      { Guid: asGuid(id) },
      leaf('Filename', name || 'document'),
      leaf('Description', description),
    ),
  );
  archive.addXml('documents.xml', tag('DocumentInfo', {}, group('Documents', entries)));
}
