import * as z from 'zod/mini';
import { normalize } from '../../geometry/math/vector';
import { derivedUuid } from '../../ifc/global-id';
import { InputError } from '../../ifc/input-error';
import { type CommandContext, put, recordWithId, type Stamp } from '../../review/command-context';
import { commandSchema, type CommandsOf, defineCommand } from '../../review/commands';
import type { Revision } from '../../review/edits/revision';
import { keyOf } from '../../review/element-keys';
import { type Changes, recordsOfType, type ReviewRecord } from '../../review/records';
import { freeSectionId, MOST_SECTIONS, SECTION_BOX_ID } from '../../review/scene/clipping';
import { VISIBILITY_ID } from '../../review/scene/visibility';
import { nameText } from '../../review/values';
import { type Component, type SavedView, viewSettings, type ViewSettings } from './record';

export const elementsFor = (revision: Revision, components: readonly Component[] = []) =>
  revision.findAll(components.flatMap(({ globalId }) => globalId ?? []));

/** The sections and the visibility that a view had. */
function restoring(
  { planes = [], box, visibility }: ViewSettings,
  { records, revision, stamp }: CommandContext,
): Changes {
  const changes = new Map<string, ReviewRecord | undefined>();
  for (const { id } of recordsOfType(records, 'section', 'section-box', 'visibility'))
    changes.set(id, undefined);
  const others = new Map([...records].filter(([id]) => !changes.has(id)));
  for (const [i, { origin, normal }] of planes.slice(0, MOST_SECTIONS).entries()) {
    const id = freeSectionId(others);
    const section = {
      ...stamp,
      type: 'section',
      id,
      created: stamp.created + i,
      origin,
      normal: normalize(normal),
    } as const;
    for (const map of [changes, others]) map.set(id, section);
  }
  if (box) changes.set(SECTION_BOX_ID, { ...stamp, ...box, type: 'section-box', id: SECTION_BOX_ID });
  // In BCF a storey that is listed does not stand for its contents, but an assembly does for its parts.
  const keys = [...revision.withParts(elementsFor(revision, visibility?.exceptions))].map(keyOf);
  if (keys.length > 0) {
    const lists = visibility?.showsRest ? { hidden: keys, isolated: null } : { hidden: [], isolated: keys };
    changes.set(VISIBILITY_ID, { ...stamp, type: 'visibility', id: VISIBILITY_ID, ...lists });
  }
  return changes;
}

/** Makes the record of a view. An issue's viewpoint gets an id within the issue's own. */
export function newView(
  view: ViewSettings,
  owner: Pick<SavedView, 'issue' | 'name'>,
  stamp: Stamp,
): SavedView {
  const guid = derivedUuid(`${stamp.id} view`);
  const id = owner.issue ? `${owner.issue}/view/${guid}` : guid;
  return { ...view, ...owner, ...stamp, type: 'view', id, guid };
}

export const VIEW_EXPECTATIONS = { 'view.*': 'as a view has it', issue: 'the id of an issue' };

const saveViewCommand = defineCommand({
  schema: commandSchema('save-view', {
    view: viewSettings,
    name: z.optional(nameText),
    issue: z.optional(z.string()),
  }),
  expected: VIEW_EXPECTATIONS,
  changes({ view, name, issue }, { records, stamp }) {
    if ((issue === undefined) === (name === undefined)) throw new InputError('it needs "name" or "issue"');
    const owner = issue ? { issue: recordWithId(records, 'issue', issue).id } : { name };
    return put(newView(view, owner, stamp));
  },
});

const restoreViewCommand = defineCommand({
  schema: commandSchema('restore-view', { id: z.string() }),
  changes: ({ id }, context) => restoring(recordWithId(context.records, 'view', id), context),
});

export const VIEW_COMMANDS = [saveViewCommand, restoreViewCommand];

declare module '../../review/commands' {
  interface CommandTypes {
    views: CommandsOf<typeof VIEW_COMMANDS>;
  }
}
