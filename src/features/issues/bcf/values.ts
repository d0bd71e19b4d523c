import { derivedUuid } from '../../../ifc/global-id';
import type { Issue } from '../records';

export const BCF_VERSIONS = ['2.1', '3.0'] as const;
export type BcfVersion = (typeof BCF_VERSIONS)[number];

/** BCF demands an author. This one is written where a record has none. */
export const UNKNOWN_AUTHOR = 'Anonymous';

export const VIEW_SETUP_HINTS = ['SpacesVisible', 'SpaceBoundariesVisible', 'OpeningsVisible'];

/** One list in a project's extensions, which say what values its topics may have. */
export interface ExtensionList {
  /** The names of the list's element and of its items in version 3.0. */
  readonly listName: string;
  readonly itemName: string;
  /** The type that the extension schema restricts in version 2.1. */
  readonly schemaType: string;
  usedBy(issue: Issue): readonly (string | undefined)[];
}

export const EXTENSION_LISTS: readonly ExtensionList[] = [
  {
    listName: 'TopicTypes',
    itemName: 'TopicType',
    schemaType: 'TopicType',
    usedBy: (issue) => [issue.topicType],
  },
  {
    listName: 'TopicStatuses',
    itemName: 'TopicStatus',
    schemaType: 'TopicStatus',
    usedBy: (issue) => [issue.status],
  },
  {
    listName: 'Priorities',
    itemName: 'Priority',
    schemaType: 'Priority',
    usedBy: (issue) => [issue.priority],
  },
  {
    listName: 'TopicLabels',
    itemName: 'TopicLabel',
    schemaType: 'TopicLabel',
    usedBy: (issue) => issue.labels,
  },
  {
    listName: 'Users',
    itemName: 'User',
    schemaType: 'UserIdType',
    usedBy: (issue) => [issue.author, issue.assignee, issue.modifiedBy],
  },
  {
    listName: 'SnippetTypes',
    itemName: 'SnippetType',
    schemaType: 'SnippetType',
    usedBy: (issue) => [issue.snippet?.kind],
  },
  { listName: 'Stages', itemName: 'Stage', schemaType: 'Stage', usedBy: (issue) => [issue.stage] },
];

/** Times between these have a year of four digits. In milliseconds since 1970. */
const EARLIEST_TIME = -6e13;
const LATEST_TIME = 2.5e14;
const XML_DATE_TIME = /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(\.\d+)?(Z|[+-]\d\d:\d\d)?$/;

/** Gives a GUID in lower case, as 3.0 demands. Text that is no GUID always gives the same derived one. */
export function asGuid(text: string): string {
  const guid = text.toLowerCase().replace(/^\{|\}$/g, '');
  return /^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/.test(guid) ? guid : derivedUuid(text);
}

/** Keeps a date as it stands if XML Schema allows it, and converts any other that can be understood. */
export function asDateTime(text: string | undefined): string | undefined {
  if (text === undefined) return undefined;
  const time = Date.parse(text);
  if (Number.isNaN(time) || time < EARLIEST_TIME || time >= LATEST_TIME) return undefined;
  return XML_DATE_TIME.test(text) ? text : new Date(time).toISOString();
}

export const asIfcGuid = (text: string | undefined): string | undefined =>
  /^[\w$]{22}$/.test(text ?? '') ? text : undefined;
