import { normalize } from '../geometry/vector';
import { derivedUuid } from '../ifc/global-id';
import { InputError } from '../ifc/input-error';
import { put, SECTION_BOX_ID, VISIBILITY_ID, type CommandContext } from './command-context';
import type { Command } from './commands';
import { keyOf } from './element-keys';
import { attachmentsOf, USUAL_VALUES, type Component, type Issue, type SavedView, type View } from './issues';
import { MOST_SECTIONS, recordsOfType, type Changes, type Records, type ReviewRecord } from './records';
import type { Revision } from './revision';
import { freeSectionId } from './sections';

export function issueChanges(
  command: Extract<Command, { type: 'issue' | 'edit-issue' | 'comment' | 'save-view' | 'restore-view' }>,
  context: CommandContext,
): Changes {
  const { records, stamp } = context;
  const guid = derivedUuid(stamp.id);
  const date = new Date(stamp.created).toISOString();
  const issueNamed = (id: string): Issue => {
    const issue = records.get(id);
    if (issue?.type !== 'issue') throw new InputError(`no issue has the id ${JSON.stringify(id)}`);
    return issue;
  };
  const viewRecord = (view: View, of: Pick<SavedView, 'issue' | 'name'>): SavedView => {
    const own = derivedUuid(`${stamp.id} view`);
    return {
      ...view,
      ...of,
      ...stamp,
      type: 'view',
      id: of.issue ? `${of.issue}/view/${own}` : own,
      guid: own,
    };
  };
  switch (command.type) {
    case 'issue': {
      const { view, ...fields } = command;
      const [topicType] = USUAL_VALUES.topicType;
      const [status] = USUAL_VALUES.status;
      const [priority] = USUAL_VALUES.priority;
      const files = context.revision.models.map(({ fileName, projectId }) => ({
        name: fileName,
        project: projectId,
      }));
      const issue = { topicType, status, priority, labels: [], ...fields, ...stamp, id: guid, date, files };
      return new Map([...put(withoutBlanks(issue)), ...(view ? put(viewRecord(view, { issue: guid })) : [])]);
    }
    case 'edit-issue':
      return put(
        withoutBlanks({
          ...issueNamed(command.id),
          ...command,
          type: 'issue',
          modified: date,
          modifiedBy: stamp.author,
        }),
      );
    case 'comment': {
      const issue = issueNamed(command.issue).id;
      return put({
        ...stamp,
        type: 'comment',
        id: `${issue}/comment/${guid}`,
        guid,
        issue,
        date,
        text: command.text,
      });
    }
    case 'save-view':
      if ((command.issue === undefined) === (command.name === undefined))
        throw new InputError('it needs "name" or "issue"');
      return put(
        viewRecord(
          command.view,
          command.issue ? { issue: issueNamed(command.issue).id } : { name: command.name },
        ),
      );
    case 'restore-view': {
      const view = records.get(command.id);
      if (view?.type !== 'view') throw new InputError(`no view has the id ${JSON.stringify(command.id)}`);
      return restoring(view, context);
    }
  }
}

/** Empty text takes a field away. */
const withoutBlanks = (issue: Issue): Issue =>
  Object.fromEntries(
    Object.entries(issue).filter(([, value]) => value !== '' && value !== undefined),
  ) as Issue;

export const elementsFor = (revision: Revision, components: readonly Component[] = []) =>
  revision.findAll(components.flatMap(({ globalId }) => globalId ?? []));

/** The sections and the visibility that a view had. */
function restoring(
  { planes = [], box, visibility }: View,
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

/** An issue goes with its comments, its viewpoints, and the attachments that no other has. */
export function belongingsOf(records: Records, issue: Issue): string[] {
  const others = new Set(
    recordsOfType(records, 'issue').flatMap((other) => (other === issue ? [] : attachmentsOf(other))),
  );
  return [
    ...recordsOfType(records, 'comment', 'view').flatMap((part) => (part.issue === issue.id ? part.id : [])),
    ...attachmentsOf(issue).filter((id) => !others.has(id)),
  ];
}

export const commentsOn = (records: Records, { id }: Issue) =>
  recordsOfType(records, 'comment').filter(({ issue }) => issue === id);
export const viewsOf = (records: Records, { id }: Issue) =>
  recordsOfType(records, 'view').filter(({ issue }) => issue === id);

/** What taking in issues changes. Of an issue that both have, the version that was changed last stays. */
export function takingIn(records: Records, incoming: readonly ReviewRecord[]): Changes {
  const changedAt = ({ modified, date }: Issue) => Date.parse(modified ?? date);
  const isOlder = (record: ReviewRecord, own: ReviewRecord | undefined) =>
    record.type === 'issue' && own?.type === 'issue' && changedAt(record) < changedAt(own);
  const taken = incoming.filter((record) => !isOlder(record, records.get(record.id)));
  return new Map(
    taken.map((record) => [
      record.id,
      { ...record, created: records.get(record.id)?.created ?? record.created },
    ]),
  );
}
