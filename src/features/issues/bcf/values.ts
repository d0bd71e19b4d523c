import { derivedUuid } from '../../../ifc/global-id';
import type { Issue } from '../records';

export const BCF_VERSIONS = ['2.1', '3.0'] as const;
export type BcfVersion = (typeof BCF_VERSIONS)[number];

/** The lists of values that a project allows: their names in 3.0, the type that 2.1 restricts, and what an issue uses. */
export const VALUE_LISTS: {
  list: string;
  item: string;
  restricts: string;
  usedBy(issue: Issue): readonly (string | undefined)[];
}[] = [
  { list: 'TopicTypes', item: 'TopicType', restricts: 'TopicType', usedBy: (issue) => [issue.topicType] },
  { list: 'TopicStatuses', item: 'TopicStatus', restricts: 'TopicStatus', usedBy: (issue) => [issue.status] },
  { list: 'Priorities', item: 'Priority', restricts: 'Priority', usedBy: (issue) => [issue.priority] },
  { list: 'TopicLabels', item: 'TopicLabel', restricts: 'TopicLabel', usedBy: (issue) => issue.labels },
  {
    list: 'Users',
    item: 'User',
    restricts: 'UserIdType',
    usedBy: (issue) => [issue.author, issue.assignee, issue.modifiedBy],
  },
  {
    list: 'SnippetTypes',
    item: 'SnippetType',
    restricts: 'SnippetType',
    usedBy: (issue) => [issue.snippet?.kind],
  },
  { list: 'Stages', item: 'Stage', restricts: 'Stage', usedBy: (issue) => [issue.stage] },
];

/** In lower case, as 3.0 demands. Text that is no GUID always gives the same one. */
export function asGuid(text: string): string {
  const guid = text.toLowerCase().replace(/^\{|\}$/g, '');
  return /^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/.test(guid) ? guid : derivedUuid(text);
}

/** As it stands if XML Schema allows it, and otherwise as well as it can be understood. */
export function asDateTime(text: string | undefined): string | undefined {
  const time = Date.parse(text ?? '');
  if (!(time >= -6e13 && time < 2.5e14)) return undefined;
  const isValid = /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(\.\d+)?(Z|[+-]\d\d:\d\d)?$/.test(text!);
  return isValid ? text : new Date(time).toISOString();
}

export const asIfcGuid = (text: string | undefined): string | undefined =>
  /^[\w$]{22}$/.test(text ?? '') ? text : undefined;

/** A name that stays inside its folder on any system, and that is not among those taken. */
export function freeFileName(wanted: string, taken: Set<string>): string {
  const safe = wanted.replace(/^.*[/\\]/, '').replace(/[<>:"|?*\p{Cc}]|^\.+|[. ]+$/gu, '_') || 'file';
  let name = safe;
  for (let number = 2; taken.has(name.toLowerCase()); number++) name = `${number}-${safe}`;
  taken.add(name.toLowerCase());
  return name;
}
