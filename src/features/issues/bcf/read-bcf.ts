import { toBase64 } from '../../../ifc/bytes';
import { derivedUuid } from '../../../ifc/global-id';
import { InputError } from '../../../ifc/input-error';
import type { RecordOf, ReviewRecord } from '../../../review/records';
import type { ReviewRegistry } from '../../../review/registry';
import { type Issue, PROJECT_ID } from '../records';
import { Archive } from './archive';
import { pictureOf, readViewpoint } from './read-viewpoint';
import { asDateTime, asGuid, VALUE_LISTS } from './values';
import { XmlNode } from './xml';

const NEWEST_VERSION = 3;
const OWN_FILES = /^(bcf\.version|project\.bcfp|extensions\.x(ml|sd)|bcf\.extensions|documents\.xml)$/i;
const NO_DATE = '1970-01-01T00:00:00Z';

/** Reads BCF 1.0 to 3.0 into records. It gives all of them, or throws. */
export function readBcf(zip: Uint8Array, registry: ReviewRegistry): ReviewRecord[] {
  const records = new BcfReader(new Archive(zip)).read();
  const now = Date.now();
  return records.map((record, order) => {
    // Passing through JSON drops the fields that the file did not have.
    const sound = registry.parseRecord(JSON.parse(JSON.stringify({ ...record, created: now + order })));
    if (!sound) throw new InputError(`the ${record.type} ${record.id} in it is damaged`);
    return sound;
  });
}

class BcfReader {
  /** Someone may have zipped the folder, and not what is in it. */
  private readonly root: string;
  private readonly attachments = new Map<string, RecordOf<'attachment'>>();

  constructor(private readonly archive: Archive) {
    const marker = archive.paths.find((path) => /(^|\/)bcf\.version$/i.test(path));
    this.root = marker?.replace(/[^/]*$/, '') ?? '';
  }

  read(): ReviewRecord[] {
    const { archive, root } = this;
    const version = this.xml('bcf.version').attribute('VersionId');
    if (Math.floor(parseFloat(version ?? '1')) > NEWEST_VERSION)
      throw new InputError(`it is BCF ${version}. Sitewalk reads 1.0 to 3.0`);
    const markups = archive.paths.filter((path) => /(^|\/)markup\.bcf$/i.test(path));
    if (markups.length === 0 && !version) throw new InputError('the archive holds no BCF topics');
    for (const node of this.xml('documents.xml').all('Documents', 'Document')) {
      const guid = node.attribute('Guid') ?? '';
      const name = node.word('Filename') ?? 'document';
      this.attach(name, archive.read(`documents/${guid}`, root), asGuid(guid), node.word('Description'));
    }
    const topics = markups.map((path) => this.readTopic(path));
    const ids = topics.map(([issue]) => issue.id);
    const repeated = ids.find((id, i) => ids.indexOf(id) !== i);
    if (repeated) throw new InputError(`two topics in it have the GUID ${repeated}`);
    const project = this.readProject();
    for (const path of archive.unusedPaths) {
      if (!OWN_FILES.test(path.slice(root.length))) this.attach(path, archive.read(path, ''));
    }
    topics.sort(
      ([a], [b]) => (a.index ?? Infinity) - (b.index ?? Infinity) || Date.parse(a.date) - Date.parse(b.date),
    );
    return [...topics.flat(), ...this.attachments.values(), ...project];
  }

  private xml(name: string | undefined, folder = this.root): XmlNode {
    const bytes = this.archive.read(name, folder);
    return bytes ? XmlNode.parse(bytes, folder + name) : new XmlNode(undefined);
  }

  /** Returns its id, or undefined if there are no bytes. */
  private attach(
    path: string,
    bytes: Uint8Array | undefined,
    guid?: string,
    description?: string,
  ): string | undefined {
    if (!bytes) return undefined;
    const name = path.replace(/^.*[/\\]/, '');
    const data = toBase64(bytes);
    const same = [...this.attachments.values()].find((other) => other.name === name && other.data === data);
    const id = guid ?? same?.id ?? derivedUuid(name + data);
    if (!this.attachments.has(id))
      this.attachments.set(id, { type: 'attachment', id, created: 0, name, description, data });
    return id;
  }

  private readProject(): RecordOf<'project'>[] {
    const project = this.xml('project.bcfp').one('Project');
    const listing = [this.xml('extensions.xml'), this.xml('bcf.extensions')];
    const schema = this.xml('extensions.xsd');
    const lists = VALUE_LISTS.map(({ list, item, restricts }): [string, string[]] => {
      const type = schema.all('redefine', 'simpleType').find((node) => node.attribute('name') === restricts);
      const values = [
        ...listing.flatMap((node) => node.all(list, item)).map((node) => node.text?.trim()),
        ...(type?.all('restriction', 'enumeration') ?? []).map((node) => node.attribute('value')),
      ];
      return [list, values.flatMap((value) => value ?? [])];
    }).filter(([, values]) => values.length > 0);
    if (!project.exists && lists.length === 0) return [];
    const projectId = project.attribute('ProjectId');
    const name = project.word('Name');
    return [
      { type: 'project', id: PROJECT_ID, created: 0, projectId, name, lists: Object.fromEntries(lists) },
    ];
  }

  private readTopic(path: string): [Issue, ...ReviewRecord[]] {
    const folder = path.replace(/[^/]*$/, '');
    const markup = this.xml(path, '');
    const topic = markup.one('Topic');
    if (!topic.exists) throw new InputError(`${path} in it has no topic`);
    const id = asGuid(topic.attribute('Guid') ?? folder.replace(/^.*\/(?=.)|\/$/g, ''));
    const commentNodes = [...markup.all('Comment'), ...topic.all('Comments', 'Comment')];
    const stamps = (node: XmlNode) => ({
      modified: asDateTime(node.word('ModifiedDate')),
      modifiedBy: node.word('ModifiedAuthor'),
    });
    const date = asDateTime(topic.word('CreationDate') ?? commentNodes[0]?.word('Date')) ?? NO_DATE;
    const ownGuid = uniqueGuids(id);
    const comments = commentNodes.map((node): RecordOf<'comment'> => {
      const guid = ownGuid('comment', node);
      const viewpoint = node.one('Viewpoint').attribute('Guid');
      return {
        type: 'comment',
        id: `${id}/comment/${guid}`,
        created: 0,
        guid,
        issue: id,
        author: node.word('Author'),
        date: asDateTime(node.word('Date')) ?? date,
        text: node.one('Comment').text ?? '',
        ...stamps(node),
        viewpoint: viewpoint && asGuid(viewpoint),
      };
    });
    const views = this.readViews(markup, folder, id, (node) => ownGuid('view', node));
    const texts = (...paths: string[][]) =>
      paths.flatMap((names) => topic.all(...names)).flatMap((node) => node.text?.trim() ?? []);
    const issue: Issue = {
      type: 'issue',
      id,
      created: 0,
      date,
      ...stamps(topic),
      author: topic.word('CreationAuthor') ?? commentNodes[0]?.word('Author'),
      title: topic.word('Title') ?? '',
      description: topic.one('Description').text,
      topicType: topic.attribute('TopicType'),
      // Before 2.1 it was the comments that had a status.
      status: topic.attribute('TopicStatus') ?? commentNodes.at(-1)?.word('VerbalStatus'),
      priority: topic.word('Priority'),
      assignee: topic.word('AssignedTo'),
      due: asDateTime(topic.word('DueDate')),
      labels: topic.one('Labels', 'Label').exists ? texts(['Labels', 'Label']) : texts(['Labels']),
      stage: topic.word('Stage'),
      index: wholeNumber(topic.word('Index')),
      serverId: topic.attribute('ServerAssignedId'),
      links: texts(['ReferenceLink'], ['ReferenceLinks', 'ReferenceLink']),
      related: [['RelatedTopic'], ['RelatedTopics'], ['RelatedTopics', 'RelatedTopic']]
        .flatMap((names) => topic.all(...names))
        .flatMap((node) => node.attribute('Guid') ?? [])
        .map(asGuid),
      ...this.readLinks(markup, folder),
    };
    return [issue, ...comments, ...views];
  }

  private readViews(
    markup: XmlNode,
    folder: string,
    issue: string,
    guidOf: (node: XmlNode) => string,
  ): RecordOf<'view'>[] {
    const listed = [...markup.all('Viewpoints'), ...markup.all('Topic', 'Viewpoints', 'ViewPoint')].filter(
      (node) => node.word('Viewpoint') ?? node.word('Snapshot') ?? node.attribute('Guid'),
    );
    const read = (name: string | undefined) => this.archive.read(name, folder);
    // Version 1.0 lists none, and has one under fixed names.
    return (listed.length > 0 ? listed : [new XmlNode(undefined)]).flatMap((node) => {
      const [name, snapshotName] = node.exists
        ? [node.word('Viewpoint'), node.word('Snapshot')]
        : ['viewpoint.bcfv', 'snapshot.png'];
      const root = this.xml(name, folder);
      const snapshot = pictureOf(read(snapshotName));
      if (node.exists && name && !root.exists) throw new InputError(`${folder}${name} is missing from it`);
      if (!node.exists && !root.exists && !snapshot) return [];
      const guid = guidOf(node);
      const index = wholeNumber(node.word('Index'));
      const view = root.exists ? readViewpoint(root, folder + name, read) : {};
      return { ...view, type: 'view', id: `${issue}/view/${guid}`, created: 0, guid, issue, index, snapshot };
    });
  }

  /** The models, documents and snippet that a topic names. Any other file in its folder counts as a document too. */
  private readLinks(markup: XmlNode, folder: string): Pick<Issue, 'files' | 'documents' | 'snippet'> {
    const topic = markup.one('Topic');
    const linkTo = (reference: string | undefined) => {
      const attachment = this.attach(reference ?? '', this.archive.read(reference, folder, this.root));
      return attachment ? { attachment } : { url: reference };
    };
    const files = [...markup.all('Header', 'File'), ...markup.all('Header', 'Files', 'File')].map((node) => ({
      ...linkTo(node.word('Reference')),
      name: node.word('Filename'),
      date: asDateTime(node.word('Date')),
      project: node.attribute('IfcProject'),
      place: node.attribute('IfcSpatialStructureElement'),
    }));
    const documents = [
      ['DocumentReference'],
      ['DocumentReferences'],
      ['DocumentReferences', 'DocumentReference'],
    ]
      .flatMap((names) => topic.all(...names))
      .flatMap((node) => {
        const own = node.attribute('Guid');
        const stored = node.word('DocumentGuid');
        const reference = node.word('ReferencedDocument') ?? node.word('Url');
        if (!stored && !reference) return [];
        return {
          ...(stored ? { attachment: asGuid(stored) } : linkTo(reference)),
          guid: own && asGuid(own),
          description: node.word('Description'),
        };
      });
    const node = topic.one('BimSnippet');
    const snippet = node.word('Reference')
      ? {
          ...linkTo(node.word('Reference')),
          kind: node.attribute('SnippetType') ?? '',
          schema: node.word('ReferenceSchema') ?? '',
        }
      : undefined;
    const loose = this.archive.unusedPaths.filter((path) => folder !== this.root && path.startsWith(folder));
    return {
      files,
      snippet,
      documents: [...documents, ...loose.map((path) => linkTo(path.slice(folder.length)))],
    };
  }
}

const wholeNumber = (text: string | undefined) => (/^-?\d{1,9}$/.test(text ?? '') ? Number(text) : undefined);

/** A comment or viewpoint whose GUID is missing, or is another's too, gets one of its own. */
function uniqueGuids(topic: string): (kind: string, node: XmlNode) => string {
  const taken = new Set<string>();
  return (kind, node) => {
    const stated = node.attribute('Guid');
    const guid =
      stated && !taken.has(kind + asGuid(stated))
        ? asGuid(stated)
        : derivedUuid(`${topic} ${kind} ${taken.size}`);
    taken.add(kind + guid);
    return guid;
  };
}
