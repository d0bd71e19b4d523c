import { type RecordOf, type Records, recordsOfType } from '../../../review/records';
import type { Issue } from '../records';
import type { BcfArchiveWriter } from './archive-writer';
import { type BcfVersion, EXTENSION_LISTS, type ExtensionList, UNKNOWN_AUTHOR } from './values';
import { group, leaf, tag, type Xml } from './write-xml';

const XML_SCHEMA_NAMESPACE = 'http://www.w3.org/2001/XMLSchema';

type FilledList = ExtensionList & { readonly values: readonly string[] };

/** Writes the project file, and the extensions that say what values its topics may have. */
export function writeProject(
  archive: BcfArchiveWriter,
  records: Records,
  issues: readonly Issue[],
  version: BcfVersion,
): void {
  const [project] = recordsOfType(records, 'project');
  const lists = fillLists(records, issues, project);
  const projectXml = project?.projectId
    ? tag('Project', { ProjectId: project.projectId }, leaf('Name', project.name))
    : undefined;
  if (version === '3.0') {
    archive.addXml('extensions.xml', tag('Extensions', {}, lists.map(listXml)));
    if (projectXml) archive.addXml('project.bcfp', tag('ProjectInfo', {}, projectXml));
  } else {
    archive.addXml('extensions.xsd', extensionSchemaXml(lists));
    archive.addXml(
      'project.bcfp',
      tag('ProjectExtension', {}, projectXml, leaf('ExtensionSchema', 'extensions.xsd')),
    );
  }
}

/** Readers refuse a value that the project does not list, so all that are in use are added to the project's own. */
function fillLists(
  records: Records,
  issues: readonly Issue[],
  project: RecordOf<'project'> | undefined,
): FilledList[] {
  const comments = recordsOfType(records, 'comment');
  const commenters = comments.flatMap(({ author = UNKNOWN_AUTHOR, modifiedBy }) => [author, modifiedBy]);
  return EXTENSION_LISTS.map((list) => {
    const allowed = project?.lists[list.listName] ?? [];
    const inIssues = issues.flatMap((issue) => list.usedBy({ author: UNKNOWN_AUTHOR, ...issue }));
    const inComments = list.listName === 'Users' ? commenters : [];
    const distinct = new Set([...allowed, ...inIssues, ...inComments]);
    return { ...list, values: [...distinct].flatMap((value) => value || []) };
  });
}

function listXml({ listName, itemName, values }: FilledList): Xml | undefined {
  const items = values.map((value) => leaf(itemName, value));
  return group(listName, items);
}

function extensionSchemaXml(lists: readonly FilledList[]): Xml {
  const restricted = lists.filter(
    ({ values, schemaType }) => values.length > 0 && schemaType !== 'SnippetType',
  );
  const redefinition = tag('redefine', { schemaLocation: 'markup.xsd' }, restricted.map(simpleTypeXml));
  return tag('schema', { xmlns: XML_SCHEMA_NAMESPACE }, redefinition);
}

function simpleTypeXml({ schemaType, values }: FilledList): Xml {
  const enumerations = values.map((value) => tag('enumeration', { value }));
  return tag('simpleType', { name: schemaType }, tag('restriction', { base: schemaType }, enumerations));
}
