import { derivedUuid } from '../../../ifc/global-id';
import type { Records } from '../../../review/records';
import { inlineBytesOf } from '../../../review/storage/blob-content';
import type { SavedView } from '../../views';
import type { FileLink, Issue, IssueComment } from '../records';
import { commentsOn, viewsOf } from '../related-records';
import { type BcfArchiveWriter, claimFileName } from './archive-writer';
import { asDateTime, asGuid, asIfcGuid, type BcfVersion, UNKNOWN_AUTHOR } from './values';
import { viewpointXml } from './write-viewpoint';
import { group, leaf, tag, type Xml, xmlBytes, type XmlContent } from './write-xml';

/** Writes the folder of one topic: its markup file, viewpoints and snapshots. The order of elements is the schema's. */
export class TopicWriter {
  private readonly isVersion3: boolean;
  private readonly topicGuid: string;
  private readonly namesInFolder = new Set(['markup.bcf']);

  constructor(
    private readonly archive: BcfArchiveWriter,
    private readonly records: Records,
    private readonly issue: Issue,
    private readonly version: BcfVersion,
  ) {
    this.isVersion3 = version === '3.0';
    this.topicGuid = asGuid(issue.id);
  }

  write(): void {
    const { records, issue } = this;
    const header = this.headerXml();
    const documentReferences = this.documentReferencesXml();
    const comments = commentsOn(records, issue).map((comment) => this.commentXml(comment));
    const viewpoints = viewsOf(records, issue).map((view, order) => this.writeViewpoint(view, order));
    const discussion = [this.list('Comments', comments), this.list('Viewpoints', viewpoints)];
    // The comments and viewpoints stand inside the topic in 3.0, and after it in 2.1.
    const markup = this.isVersion3
      ? tag('Markup', {}, header, this.topicXml(documentReferences, discussion))
      : tag('Markup', {}, header, this.topicXml(documentReferences, undefined), discussion);
    this.archive.addXml(`${this.topicGuid}/markup.bcf`, markup);
  }

  private headerXml(): Xml | undefined {
    const files = (this.issue.files ?? []).map((file) =>
      tag(
        'File',
        {
          IfcProject: asIfcGuid(file.project),
          IfcSpatialStructureElement: asIfcGuid(file.place),
          ...this.externalFlag(file),
        },
        leaf('Filename', file.name),
        leaf('Date', asDateTime(file.date)),
        leaf('Reference', this.referenceTo(file)),
      ),
    );
    return group('Header', this.list('Files', files));
  }

  private topicXml(documentReferences: XmlContent, discussion: XmlContent): Xml {
    const { issue, isVersion3 } = this;
    const attributes = {
      Guid: this.topicGuid,
      ServerAssignedId: isVersion3 ? issue.serverId : undefined,
      TopicType: issue.topicType,
      TopicStatus: issue.status,
    };
    const links = (issue.links ?? []).map((link) => leaf('ReferenceLink', link));
    const labels = issue.labels.map((label) => leaf(isVersion3 ? 'Label' : 'Labels', label));
    const related = (issue.related ?? []).map((guid) => tag('RelatedTopic', { Guid: asGuid(guid) }));
    return tag(
      'Topic',
      attributes,
      this.list('ReferenceLinks', links),
      leaf('Title', issue.title),
      leaf('Priority', issue.priority),
      leaf('Index', issue.index),
      this.list('Labels', labels),
      leaf('CreationDate', asDateTime(issue.date)),
      leaf('CreationAuthor', issue.author ?? UNKNOWN_AUTHOR),
      leaf('ModifiedDate', asDateTime(issue.modified)),
      leaf('ModifiedAuthor', issue.modifiedBy),
      leaf('DueDate', asDateTime(issue.due)),
      leaf('AssignedTo', issue.assignee),
      leaf('Stage', issue.stage),
      leaf('Description', issue.description),
      this.snippetXml(),
      documentReferences,
      this.list('RelatedTopics', related),
      discussion,
    );
  }

  private snippetXml(): Xml | undefined {
    const { snippet } = this.issue;
    if (!snippet) return undefined;
    return tag(
      'BimSnippet',
      { SnippetType: snippet.kind || 'Unknown', ...this.externalFlag(snippet) },
      leaf('Reference', this.referenceTo(snippet) ?? 'Unknown'),
      leaf('ReferenceSchema', snippet.schema || 'Unknown'),
    );
  }

  private documentReferencesXml(): XmlContent {
    const references = (this.issue.documents ?? []).map((document, index) => {
      const description = leaf('Description', document.description);
      if (!this.isVersion3) {
        const target = leaf('ReferencedDocument', this.referenceTo(document));
        return tag(
          'DocumentReference',
          { Guid: document.guid, ...this.externalFlag(document) },
          target,
          description,
        );
      }
      const guid = document.guid ?? derivedUuid(`${this.topicGuid} document ${index}`);
      const target = document.attachment
        ? leaf('DocumentGuid', asGuid(document.attachment))
        : leaf('Url', document.url);
      return tag('DocumentReference', { Guid: guid }, target, description);
    });
    return this.list('DocumentReferences', references);
  }

  private commentXml(comment: IssueComment): Xml {
    // Version 3.0 allows a comment without text, but not one with blank text.
    const text = this.isVersion3 && !comment.text.trim() ? undefined : comment.text;
    return tag(
      'Comment',
      { Guid: asGuid(comment.guid) },
      leaf('Date', asDateTime(comment.date)),
      leaf('Author', comment.author ?? UNKNOWN_AUTHOR),
      leaf('Comment', text),
      comment.viewpoint !== undefined && tag('Viewpoint', { Guid: asGuid(comment.viewpoint) }),
      leaf('ModifiedDate', asDateTime(comment.modified)),
      leaf('ModifiedAuthor', comment.modifiedBy),
    );
  }

  /** Stores the files of a viewpoint, and returns its entry in the markup file. */
  private writeViewpoint(view: SavedView, order: number): Xml {
    const guid = asGuid(view.guid);
    // Some readers look for the first viewpoint and snapshot under the plain names.
    const suffix = order === 0 ? '' : `-${guid}`;
    const { snapshot, bitmaps = [] } = view;
    const snapshotBytes = inlineBytesOf(snapshot);
    const snapshotName =
      snapshotBytes && this.addToFolder(`snapshot${suffix}.${snapshot?.format}`, snapshotBytes);
    const bitmapNames = bitmaps.map(({ name, picture }) => {
      const bytes = inlineBytesOf(picture);
      return bytes ? this.addToFolder(name, bytes) : name;
    });
    const xml = viewpointXml({ ...view, guid }, this.version, bitmapNames);
    const viewpointName = xml && this.addToFolder(`viewpoint${suffix}.bcfv`, xmlBytes(xml));
    return tag(
      this.isVersion3 ? 'ViewPoint' : 'Viewpoints',
      { Guid: guid },
      leaf('Viewpoint', viewpointName),
      leaf('Snapshot', snapshotName),
      leaf('Index', view.index),
    );
  }

  /** Returns the name that the file got. */
  private addToFolder(wantedName: string, bytes: Uint8Array): string {
    const name = claimFileName(wantedName, this.namesInFolder);
    this.archive.add(`${this.topicGuid}/${name}`, bytes);
    return name;
  }

  /** Gives a link's address, or stores its attachment and gives the path to that from the topic's folder. */
  private referenceTo({ url, attachment = '' }: FileLink): string | undefined {
    const record = this.records.get(attachment);
    return record?.type === 'attachment' ? `../${this.archive.addToRoot(record)}` : url;
  }

  private externalFlag({ attachment }: FileLink): Record<string, boolean> {
    return this.isVersion3 ? { IsExternal: !attachment } : { isExternal: !attachment };
  }

  /** Version 3.0 puts an element around each list, and 2.1 only repeats the items. */
  private list(name: string, items: readonly XmlContent[]): XmlContent {
    return this.isVersion3 ? group(name, items) : items;
  }
}
