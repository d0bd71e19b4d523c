import * as z from 'zod/mini';
import { normalize } from '../../geometry/math/vector';
import { derivedUuid } from '../../ifc/global-id';
import { InputError } from '../../ifc/input-error';
import { type CommandContext, put, type RecordHeader, recordWithId } from '../../review/command-context';
import { commandSchema, type CommandsOf, defineCommand } from '../../review/commands';
import type { Revision } from '../../review/edits/revision';
import { keyOf } from '../../review/element-keys';
import {
  type Changes,
  type Records,
  recordsOfType,
  type ReviewRecord,
  withChanges,
} from '../../review/records';
import { freeSectionId } from '../../review/scene/clipping-commands';
import { MOST_SECTIONS, SECTION_BOX_ID } from '../../review/scene/clipping-records';
import { VISIBILITY_ID } from '../../review/scene/visibility';
import { nameText } from '../../review/values';
import { findComponents } from './components';
import { type SavedView, viewSettings, type ViewSettings } from './record';

export const VIEW_EXPECTATIONS = { 'view.*': 'as a view has it', issue: 'the id of an issue' };

/** Makes the record of a view. The id of an issue's viewpoint starts with the issue's own. */
export function newView(
  view: ViewSettings,
  owner: Pick<SavedView, 'issue' | 'name'>,
  header: RecordHeader,
): SavedView {
  const guid = derivedUuid(`${header.id} view`);
  const id = owner.issue ? `${owner.issue}/view/${guid}` : guid;
  return { ...view, ...owner, ...header, type: 'view', id, guid };
}

/** Gives the changes that replace the sections and the visibility with those of a view. */
function changesToRestore(view: ViewSettings, { records, revision, header }: CommandContext): Changes {
  const changes = new Map<string, ReviewRecord | undefined>();
  for (const { id } of recordsOfType(records, 'section', 'section-box', 'visibility'))
    changes.set(id, undefined);
  for (const section of sectionRecords(view, withChanges(records, changes), header))
    changes.set(section.id, section);
  if (view.box)
    changes.set(SECTION_BOX_ID, { ...header, ...view.box, type: 'section-box', id: SECTION_BOX_ID });
  const visibility = visibilityRecord(view, revision, header);
  if (visibility) changes.set(VISIBILITY_ID, visibility);
  return changes;
}

function sectionRecords(
  { planes = [] }: ViewSettings,
  otherRecords: Records,
  header: RecordHeader,
): ReviewRecord[] {
  const records = new Map(otherRecords);
  const sections: ReviewRecord[] = [];
  for (const [index, { origin, normal }] of planes.slice(0, MOST_SECTIONS).entries()) {
    const id = freeSectionId(records);
    const created = header.created + index;
    const section: ReviewRecord = {
      ...header,
      type: 'section',
      id,
      created,
      origin,
      normal: normalize(normal),
    };
    records.set(id, section);
    sections.push(section);
  }
  return sections;
}

function visibilityRecord(
  { visibility }: ViewSettings,
  revision: Revision,
  header: RecordHeader,
): ReviewRecord | undefined {
  // In BCF a storey that is listed does not stand for its contents, but an assembly does for its parts.
  const exceptions = revision.withParts(findComponents(revision, visibility?.exceptions));
  const keys = [...exceptions].map(keyOf);
  if (keys.length === 0) return undefined;
  const lists = visibility?.showsRest ? { hidden: keys, isolated: null } : { hidden: [], isolated: keys };
  return { ...header, type: 'visibility', id: VISIBILITY_ID, ...lists };
}

const saveViewCommand = defineCommand({
  schema: commandSchema('save-view', {
    view: viewSettings,
    name: z.optional(nameText),
    issue: z.optional(z.string()),
  }),
  expected: VIEW_EXPECTATIONS,
  changes({ view, name, issue }, { records, header }) {
    const hasOneOwner = (issue === undefined) !== (name === undefined);
    if (!hasOneOwner) throw new InputError('it needs "name" or "issue"');
    const owner = issue ? { issue: recordWithId(records, 'issue', issue).id } : { name };
    return put(newView(view, owner, header));
  },
});

const restoreViewCommand = defineCommand({
  schema: commandSchema('restore-view', { id: z.string() }),
  changes: ({ id }, context) => changesToRestore(recordWithId(context.records, 'view', id), context),
});

export const VIEW_COMMANDS = [saveViewCommand, restoreViewCommand];

declare module '../../review/commands' {
  interface CommandTypes {
    views: CommandsOf<typeof VIEW_COMMANDS>;
  }
}
