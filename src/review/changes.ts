import { distance, isSame, length, normalize, tidy, ZERO } from '../geometry/vector';
import { randomGlobalId } from '../ifc/global-id';
import { InputError } from '../ifc/input-error';
import { withCarried, withContents, type Element } from '../model/element';
import type { Model } from '../model/model';
import type { Command } from './commands';
import { findElement, keyOf } from './element-keys';
import {
  MOST_SECTIONS,
  recordsOfType,
  type Changes,
  type RecordOf,
  type Records,
  type ReviewRecord,
} from './records';

const DEFAULT_SECTION_ID = 'section';
const VISIBILITY_ID = 'visibility';
export const SHORTEST_MEASUREMENT = 1e-4;

const NOTHING: Changes = new Map();
const put = (record: ReviewRecord): Changes => new Map([[record.id, record]]);
const remove = (id: string): Changes => new Map([[id, undefined]]);

/** Whether moving the element would shift anything that can be seen. */
export const canMove = (element: Element): boolean =>
  element.role === 'physical' && [...withCarried([element])].some((part) => part.hasBody || part.body);

/** Works out what a command would do, without doing it. Throws if it does not fit the review or the models. */
export function changesFor(command: Command, records: Records, models: readonly Model[]): Changes {
  const refuse = (cause: string) => new InputError(`${command.type}: ${cause}`);
  const created = Date.now();
  const elementsOf = (ids: readonly string[]) =>
    ids.map((id) => {
      const element = findElement(models, id);
      if (!element) throw refuse(`no element has the id ${JSON.stringify(id)}`);
      return element;
    });

  switch (command.type) {
    case 'move': {
      const elements = elementsOf(command.ids);
      const fixed = elements.find((element) => !canMove(element));
      if (fixed) throw refuse(`${fixed.className} ${fixed.id} is not a built element with a body`);
      if (isSame(command.by, ZERO)) return NOTHING;
      return put({
        type: 'move',
        id: randomGlobalId(),
        created,
        elements: elements.map(keyOf),
        by: command.by,
      });
    }
    case 'measure': {
      const { from, to } = command;
      if (distance(from, to) < SHORTEST_MEASUREMENT) throw refuse('"from" and "to" are the same point');
      return put({ type: 'measurement', id: randomGlobalId(), created, from, to });
    }
    case 'note':
      return put({ type: 'note', id: randomGlobalId(), created, at: command.at, text: command.text });
    case 'edit-note': {
      const note = records.get(command.id);
      if (note?.type !== 'note') throw refuse(`no note has the id ${JSON.stringify(command.id)}`);
      return note.text === command.text ? NOTHING : put({ ...note, text: command.text });
    }
    case 'section': {
      const id = command.id ?? DEFAULT_SECTION_ID;
      const earlier = records.get(id);
      if (length(command.normal) < 1e-9) throw refuse('"normal" has no direction');
      if (id === VISIBILITY_ID || (earlier && earlier.type !== 'section')) {
        throw refuse(`the id ${JSON.stringify(id)} belongs to something else`);
      }
      if (!earlier && recordsOfType(records, 'section').length >= MOST_SECTIONS) {
        throw refuse(`a review holds at most ${MOST_SECTIONS} sections`);
      }
      const plane = { origin: tidy(command.origin), normal: normalize(command.normal) };
      return put({ type: 'section', id, created: earlier?.created ?? created, ...plane });
    }
    case 'remove':
      if (!records.has(command.id)) throw refuse(`no record has the id ${JSON.stringify(command.id)}`);
      return remove(command.id);
    case 'hide':
    case 'show':
    case 'isolate': {
      const keys = [...withContents(elementsOf(command.ids))].map(keyOf);
      const earlier = recordsOfType(records, 'visibility')[0] ?? { hidden: [], isolated: null };
      return put({
        type: 'visibility',
        id: VISIBILITY_ID,
        created,
        ...visibilityAfter(command.type, keys, earlier),
      });
    }
    case 'tint': {
      const model = models.find(({ key, fileName }) => command.model === key || command.model === fileName);
      if (!model) throw refuse(`no open model is named ${JSON.stringify(command.model)}`);
      const id = `tint/${model.key}`;
      if (command.color === null) return records.has(id) ? remove(id) : NOTHING;
      return put({ type: 'tint', id, created, model: model.key, color: command.color });
    }
    case 'show-all':
      return records.has(VISIBILITY_ID) ? remove(VISIBILITY_ID) : NOTHING;
  }
}

type Visibility = Pick<RecordOf<'visibility'>, 'hidden' | 'isolated'>;

function visibilityAfter(
  action: 'hide' | 'show' | 'isolate',
  keys: string[],
  earlier: Visibility,
): Visibility {
  const chosen = new Set(keys);
  const joined = (others: string[]) => [...new Set([...others, ...keys])];
  if (action === 'isolate') return { hidden: [], isolated: keys };
  if (action === 'hide') return { hidden: joined(earlier.hidden), isolated: earlier.isolated };
  return {
    hidden: earlier.hidden.filter((key) => !chosen.has(key)),
    isolated: earlier.isolated && joined(earlier.isolated),
  };
}
