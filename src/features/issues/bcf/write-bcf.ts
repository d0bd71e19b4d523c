import { zipSync } from 'fflate';
import { fromBase64 } from '../../../ifc/bytes';
import { derivedUuid } from '../../../ifc/global-id';
import { type Records, recordsOfType } from '../../../review/records';
import { commentsOn, type Issue, USUAL_VALUES, viewsOf } from '../records';
import { asDateTime, asGuid, asIfcGuid, type BcfVersion, freeFileName, VALUE_LISTS } from './values';
import { viewpointXml } from './write-viewpoint';
import { group, leaf, tag, type Xml, xmlBytes } from './xml';

const NOBODY = 'Anonymous';
const SCHEMA = 'http://www.w3.org/2001/XMLSchema';

type Link = { readonly url?: string | undefined; readonly attachment?: string | undefined };

export const writeBcf = (records: Records, version: BcfVersion): Uint8Array<ArrayBuffer> =>
  new BcfWriter(records, version).write();

class BcfWriter {
  private readonly files = new Map<string, Uint8Array>();
  private readonly isNew: boolean;
  /** The attachments that lie in the archive's root under their own names. */
  private readonly placed = new Map<string, string>();
  private readonly rootNames = new Set([
    'bcf.version',
    'project.bcfp',
    'extensions.xml',
    'extensions.xsd',
    'documents.xml',
    'documents',
  ]);

  constructor(
    private readonly records: Records,
    private readonly version: BcfVersion,
  ) {
    this.isNew = version === '3.0';
  }

  write(): Uint8Array<ArrayBuffer> {
    const { isNew, records, version } = this;
    const issues = recordsOfType(records, 'issue').map((issue) => (isNew ? completed(issue) : issue));
    this.add(
      'bcf.version',
      tag('Version', { VersionId: version }, !isNew && leaf('DetailedVersion', version)),
    );
    this.writeProject(issues);
    for (const issue of issues) this.writeTopic(issue);
    const documented = new Set(
      issues.flatMap(({ documents = [] }) => documents.map(({ attachment }) => attachment)),
    );
    const documents = recordsOfType(records, 'attachment').flatMap(({ id, name, description, data }) => {
      if (!isNew) this.referenceTo({ attachment: id });
      if (!isNew || (this.placed.has(id) && !documented.has(id))) return [];
      this.files.set(`documents/${asGuid(id)}`, fromBase64(data));
      return tag(
        'Document',
        { Guid: asGuid(id) },
        leaf('Filename', name || 'document'),
        leaf('Description', description),
      );
    });
    if (documents.length > 0)
      this.add('documents.xml', tag('DocumentInfo', {}, group('Documents', documents)));
    return zipSync(Object.fromEntries(this.files));
  }

  private add(path: string, xml: Xml): void {
    this.files.set(path, xmlBytes(xml));
  }

  /** Readers refuse a value that the project does not list, so all that are in use are listed. */
  private writeProject(issues: readonly Issue[]): void {
    const [project] = recordsOfType(this.records, 'project');
    const commenters = recordsOfType(this.records, 'comment').flatMap(({ author = NOBODY, modifiedBy }) => [
      author,
      modifiedBy,
    ]);
    const lists = VALUE_LISTS.map((kind) => {
      const used = [
        ...issues.flatMap((issue) => kind.usedBy({ author: NOBODY, ...issue })),
        ...(kind.list === 'Users' ? commenters : []),
      ];
      return {
        ...kind,
        values: [...new Set([...(project?.lists[kind.list] ?? []), ...used])].filter(Boolean),
      };
    });
    const own =
      project?.projectId && tag('Project', { ProjectId: project.projectId }, leaf('Name', project.name));
    if (this.isNew) {
      const groups = lists.map(({ list, item, values }) =>
        group(
          list,
          values.map((value) => leaf(item, value)),
        ),
      );
      this.add('extensions.xml', tag('Extensions', {}, groups));
      if (own) this.add('project.bcfp', tag('ProjectInfo', {}, own));
      return;
    }
    const types = lists
      .filter(({ values, restricts }) => values.length > 0 && restricts !== 'SnippetType')
      .map(({ restricts: name, values }) =>
        tag(
          'simpleType',
          { name },
          tag(
            'restriction',
            { base: name },
            values.map((value) => tag('enumeration', { value })),
          ),
        ),
      );
    this.add(
      'extensions.xsd',
      tag('schema', { xmlns: SCHEMA }, tag('redefine', { schemaLocation: 'markup.xsd' }, types)),
    );
    this.add(
      'project.bcfp',
      tag('ProjectExtension', {}, own || undefined, leaf('ExtensionSchema', 'extensions.xsd')),
    );
  }

  /** An address, or the way from a topic's folder to an attachment. */
  private referenceTo({ url, attachment = '' }: Link): string | undefined {
    const record = this.records.get(attachment);
    if (record?.type !== 'attachment') return url;
    if (!this.placed.has(attachment)) this.placed.set(attachment, freeFileName(record.name, this.rootNames));
    this.files.set(this.placed.get(attachment)!, fromBase64(record.data));
    return `../${this.placed.get(attachment)}`;
  }

  private writeTopic(issue: Issue): void {
    const { isNew } = this;
    const { links = [], related = [], files = [], documents = [], snippet } = issue;
    const guid = asGuid(issue.id);
    const external = isNew ? 'IsExternal' : 'isExternal';
    /** Version 3.0 puts an element around each run of like ones. */
    const run = (name: string, items: (Xml | undefined)[]) => (isNew ? group(name, items) : items);

    const models = files.map((file) =>
      tag(
        'File',
        {
          IfcProject: asIfcGuid(file.project),
          IfcSpatialStructureElement: asIfcGuid(file.place),
          [external]: !file.attachment,
        },
        [
          leaf('Filename', file.name),
          leaf('Date', asDateTime(file.date)),
          leaf('Reference', this.referenceTo(file)),
        ],
      ),
    );
    const references = documents.map((document, i) => {
      const { attachment, url, description } = document;
      const target = !isNew
        ? leaf('ReferencedDocument', this.referenceTo(document))
        : attachment
          ? leaf('DocumentGuid', asGuid(attachment))
          : leaf('Url', url);
      const attributes = isNew
        ? { Guid: document.guid ?? derivedUuid(`${guid} document ${i}`) }
        : { Guid: document.guid, isExternal: !attachment };
      return tag('DocumentReference', attributes, target, leaf('Description', description));
    });
    const comments = commentsOn(this.records, issue).map((comment) =>
      tag(
        'Comment',
        { Guid: asGuid(comment.guid) },
        [leaf('Date', asDateTime(comment.date)), leaf('Author', comment.author ?? NOBODY)],
        leaf('Comment', isNew && !comment.text.trim() ? undefined : comment.text),
        comment.viewpoint !== undefined && tag('Viewpoint', { Guid: asGuid(comment.viewpoint) }),
        [leaf('ModifiedDate', asDateTime(comment.modified)), leaf('ModifiedAuthor', comment.modifiedBy)],
      ),
    );
    const discussion = [run('Comments', comments), run('Viewpoints', this.writeViews(issue, guid))];
    const topic = tag(
      'Topic',
      {
        Guid: guid,
        ServerAssignedId: isNew ? issue.serverId : undefined,
        TopicType: issue.topicType,
        TopicStatus: issue.status,
      },
      run(
        'ReferenceLinks',
        links.map((link) => leaf('ReferenceLink', link)),
      ),
      [leaf('Title', issue.title), leaf('Priority', issue.priority), leaf('Index', issue.index)],
      run(
        'Labels',
        issue.labels.map((label) => leaf(isNew ? 'Label' : 'Labels', label)),
      ),
      [leaf('CreationDate', asDateTime(issue.date)), leaf('CreationAuthor', issue.author ?? NOBODY)],
      [leaf('ModifiedDate', asDateTime(issue.modified)), leaf('ModifiedAuthor', issue.modifiedBy)],
      [
        leaf('DueDate', asDateTime(issue.due)),
        leaf('AssignedTo', issue.assignee),
        leaf('Stage', issue.stage),
      ],
      leaf('Description', issue.description),
      snippet &&
        tag('BimSnippet', { SnippetType: snippet.kind || 'Unknown', [external]: !snippet.attachment }, [
          leaf('Reference', this.referenceTo(snippet) ?? 'Unknown'),
          leaf('ReferenceSchema', snippet.schema || 'Unknown'),
        ]),
      run('DocumentReferences', references),
      run(
        'RelatedTopics',
        related.map((other) => tag('RelatedTopic', { Guid: asGuid(other) })),
      ),
      isNew && discussion,
    );
    this.add(
      `${guid}/markup.bcf`,
      tag('Markup', {}, group('Header', run('Files', models)), topic, !isNew && discussion),
    );
  }

  private writeViews(issue: Issue, folder: string): Xml[] {
    const taken = new Set(['markup.bcf']);
    const store = (wanted: string, bytes: Uint8Array) => {
      const name = freeFileName(wanted, taken);
      this.files.set(`${folder}/${name}`, bytes);
      return name;
    };
    return viewsOf(this.records, issue).map((view, order) => {
      // Some readers look for the first pair under these very names.
      const suffix = order === 0 ? '' : `-${asGuid(view.guid)}`;
      const { snapshot } = view;
      const snapshotName =
        snapshot && store(`snapshot${suffix}.${snapshot.format}`, fromBase64(snapshot.data));
      const bitmapNames = (view.bitmaps ?? []).map(({ name, picture }) =>
        picture ? store(name, fromBase64(picture.data)) : name,
      );
      const xml = viewpointXml({ ...view, guid: asGuid(view.guid) }, this.version, bitmapNames);
      const files = [
        leaf('Viewpoint', xml && store(`viewpoint${suffix}.bcfv`, xmlBytes(xml))),
        leaf('Snapshot', snapshotName),
      ];
      return tag(
        this.isNew ? 'ViewPoint' : 'Viewpoints',
        { Guid: asGuid(view.guid) },
        files,
        leaf('Index', view.index),
      );
    });
  }
}

/** Version 3.0 demands what earlier ones could leave out. */
const completed = (issue: Issue): Issue => ({
  ...issue,
  title: issue.title.trim() || 'Untitled',
  topicType: issue.topicType ?? USUAL_VALUES.topicType[0],
  status: issue.status ?? USUAL_VALUES.status[0],
});
