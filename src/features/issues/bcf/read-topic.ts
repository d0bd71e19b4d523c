import { toBase64 } from '../../../ifc/bytes';
import { derivedUuid } from '../../../ifc/global-id';
import { InputError } from '../../../ifc/input-error';
import type { Picture } from '../../../interaction/picture';
import type { SavedView, ViewSettings } from '../../views';
import type { FileLink, Issue, IssueComment } from '../records';
import { type BcfArchiveReader, folderOf } from './archive-reader';
import type { AttachmentCollector } from './attachments';
import { readViewpoint } from './read-viewpoint';
import { XmlNode } from './read-xml';
import { asDateTime, asGuid } from './values';

const UNKNOWN_DATE = '1970-01-01T00:00:00Z';

export interface TopicRecords {
  readonly issue: Issue;
  readonly comments: readonly IssueComment[];
  readonly views: readonly SavedView[];
}

/** Reads one topic's markup file, and the files that it names. An element is looked for wherever any version puts it. */
export class TopicReader {
  private readonly folder: string;
  private readonly markup: XmlNode;
  private readonly topic: XmlNode;
  private readonly topicGuid: string;
  private readonly commentNodes: readonly XmlNode[];
  /** Each entry is a kind followed by a GUID, since a comment may have the same GUID as a viewpoint. */
  private readonly usedGuids = new Set<string>();

  constructor(
    private readonly archive: BcfArchiveReader,
    private readonly attachments: AttachmentCollector,
    markupPath: string,
  ) {
    this.folder = folderOf(markupPath);
    this.markup = archive.readXml(markupPath, '');
    this.topic = this.markup.find('Topic');
    if (!this.topic.exists) throw new InputError(`${markupPath} in it has no topic`);
    const folderName = this.folder.replace(/^.*\/(?=.)|\/$/g, '');
    this.topicGuid = asGuid(this.topic.attribute('Guid') ?? folderName);
    this.commentNodes = [...this.markup.findAll('Comment'), ...this.topic.findAll('Comments', 'Comment')];
  }

  read(): TopicRecords {
    const statedDate = this.topic.childText('CreationDate') ?? this.commentNodes[0]?.childText('Date');
    const date = asDateTime(statedDate) ?? UNKNOWN_DATE;
    const comments = this.commentNodes.map((node) => this.readComment(node, date));
    const views = this.readViewpoints();
    // The issue is read last, since it takes the files in the folder that are still unread as documents.
    return { issue: this.readIssue(date), comments, views };
  }

  private readIssue(date: string): Issue {
    const { topic, commentNodes } = this;
    const files = this.readHeaderFiles();
    const documents = this.readDocumentReferences();
    const snippet = this.readSnippet();
    const unreadFiles = this.linkUnreadFiles();
    const labelPath = topic.find('Labels', 'Label').exists ? ['Labels', 'Label'] : ['Labels'];
    const linkNodes = this.findInTopic(['ReferenceLink'], ['ReferenceLinks', 'ReferenceLink']);
    const relatedNodes = this.findInTopic(
      ['RelatedTopic'],
      ['RelatedTopics'],
      ['RelatedTopics', 'RelatedTopic'],
    );
    return {
      type: 'issue',
      id: this.topicGuid,
      created: 0,
      date,
      ...readModification(topic),
      author: topic.childText('CreationAuthor') ?? commentNodes[0]?.childText('Author'),
      title: topic.childText('Title') ?? '',
      description: topic.find('Description').text,
      topicType: topic.attribute('TopicType'),
      // Before 2.1 it was the comments that had a status.
      status: topic.attribute('TopicStatus') ?? commentNodes.at(-1)?.childText('VerbalStatus'),
      priority: topic.childText('Priority'),
      assignee: topic.childText('AssignedTo'),
      due: asDateTime(topic.childText('DueDate')),
      labels: textsOf(this.findInTopic(labelPath)),
      stage: topic.childText('Stage'),
      index: readIndex(topic),
      serverId: topic.attribute('ServerAssignedId'),
      links: textsOf(linkNodes),
      related: relatedNodes.flatMap((node) => guidOf(node) ?? []),
      files,
      snippet,
      documents: [...documents, ...unreadFiles],
    };
  }

  private readComment(node: XmlNode, topicDate: string): IssueComment {
    const guid = this.uniqueGuid('comment', node);
    return {
      type: 'comment',
      id: `${this.topicGuid}/comment/${guid}`,
      created: 0,
      guid,
      issue: this.topicGuid,
      author: node.childText('Author'),
      date: asDateTime(node.childText('Date')) ?? topicDate,
      text: node.find('Comment').text ?? '',
      ...readModification(node),
      viewpoint: guidOf(node.find('Viewpoint')),
    };
  }

  private readViewpoints(): SavedView[] {
    const nodes = [
      ...this.markup.findAll('Viewpoints'),
      ...this.markup.findAll('Topic', 'Viewpoints', 'ViewPoint'),
    ];
    const listed = nodes.filter(
      (node) => node.childText('Viewpoint') ?? node.childText('Snapshot') ?? node.attribute('Guid'),
    );
    return listed.length > 0
      ? listed.map((node) => this.readListedViewpoint(node))
      : this.readUnlistedViewpoint();
  }

  private readListedViewpoint(node: XmlNode): SavedView {
    const fileName = node.childText('Viewpoint');
    const settings = this.readViewpointFile(fileName);
    if (fileName && !settings) throw new InputError(`${this.folder}${fileName} is missing from it`);
    return this.viewRecord(node, settings, this.readPicture(node.childText('Snapshot')));
  }

  /** Version 1.0 lists no viewpoints, and may have one under fixed names. */
  private readUnlistedViewpoint(): SavedView[] {
    const settings = this.readViewpointFile('viewpoint.bcfv');
    const snapshot = this.readPicture('snapshot.png');
    return settings || snapshot ? [this.viewRecord(XmlNode.MISSING, settings, snapshot)] : [];
  }

  private readViewpointFile(name: string | undefined): ViewSettings | undefined {
    const root = this.archive.readXml(name, this.folder);
    if (!root.exists) return undefined;
    return readViewpoint(root, this.folder + name, (bitmapName) => this.readPicture(bitmapName));
  }

  private readPicture(name: string | undefined): Picture | undefined {
    const bytes = this.archive.read(name, this.folder);
    if (!bytes) return undefined;
    const isJpeg = bytes[0] === 0xff;
    return { format: isJpeg ? 'jpg' : 'png', data: toBase64(bytes) };
  }

  private viewRecord(
    node: XmlNode,
    settings: ViewSettings | undefined,
    snapshot: Picture | undefined,
  ): SavedView {
    const issue = this.topicGuid;
    const guid = this.uniqueGuid('view', node);
    const id = `${issue}/view/${guid}`;
    return { ...settings, type: 'view', id, created: 0, guid, issue, index: readIndex(node), snapshot };
  }

  /** The header names the models that the topic is about. */
  private readHeaderFiles(): Issue['files'] {
    const nodes = [
      ...this.markup.findAll('Header', 'File'),
      ...this.markup.findAll('Header', 'Files', 'File'),
    ];
    return nodes.map((node) => ({
      ...this.linkTo(node.childText('Reference')),
      name: node.childText('Filename'),
      date: asDateTime(node.childText('Date')),
      project: node.attribute('IfcProject'),
      place: node.attribute('IfcSpatialStructureElement'),
    }));
  }

  private readDocumentReferences(): NonNullable<Issue['documents']> {
    const nodes = this.findInTopic(
      ['DocumentReference'],
      ['DocumentReferences'],
      ['DocumentReferences', 'DocumentReference'],
    );
    return nodes.flatMap((node) => {
      const documentGuid = node.childText('DocumentGuid');
      const reference = node.childText('ReferencedDocument') ?? node.childText('Url');
      if (!documentGuid && !reference) return [];
      const link = documentGuid ? { attachment: asGuid(documentGuid) } : this.linkTo(reference);
      return { ...link, guid: guidOf(node), description: node.childText('Description') };
    });
  }

  private readSnippet(): Issue['snippet'] {
    const node = this.topic.find('BimSnippet');
    const reference = node.childText('Reference');
    if (!reference) return undefined;
    return {
      ...this.linkTo(reference),
      kind: node.attribute('SnippetType') ?? '',
      schema: node.childText('ReferenceSchema') ?? '',
    };
  }

  /** Any other file in the topic's own folder counts as a document too. */
  private linkUnreadFiles(): FileLink[] {
    const { archive, folder } = this;
    if (folder === archive.root) return [];
    const paths = archive.unreadPaths.filter((path) => path.startsWith(folder));
    return paths.map((path) => this.linkTo(path.slice(folder.length)));
  }

  /** A reference to a file in the archive makes an attachment. Any other is taken as an address. */
  private linkTo(reference: string | undefined): FileLink {
    const bytes = this.archive.read(reference, this.folder, this.archive.root);
    if (reference === undefined || !bytes) return { url: reference };
    return { attachment: this.attachments.add(reference, bytes) };
  }

  private findInTopic(...paths: string[][]): XmlNode[] {
    return paths.flatMap((path) => this.topic.findAll(...path));
  }

  /** A comment or viewpoint whose GUID is missing, or is another's too, gets one of its own. */
  private uniqueGuid(kind: 'comment' | 'view', node: XmlNode): string {
    const stated = guidOf(node);
    const isUsable = stated !== undefined && !this.usedGuids.has(kind + stated);
    const guid = isUsable ? stated : derivedUuid(`${this.topicGuid} ${kind} ${this.usedGuids.size}`);
    this.usedGuids.add(kind + guid);
    return guid;
  }
}

const textsOf = (nodes: readonly XmlNode[]) => nodes.flatMap((node) => node.text?.trim() ?? []);

function guidOf(node: XmlNode): string | undefined {
  const text = node.attribute('Guid');
  return text === undefined ? undefined : asGuid(text);
}

const readModification = (node: XmlNode) => ({
  modified: asDateTime(node.childText('ModifiedDate')),
  modifiedBy: node.childText('ModifiedAuthor'),
});

function readIndex(node: XmlNode): number | undefined {
  const text = node.childText('Index') ?? '';
  return /^-?\d{1,9}$/.test(text) ? Number(text) : undefined;
}
