import { areaVector } from '../geometry/measures';
import { distance, length, normalize } from '../geometry/vector';
import { InputError } from '../ifc/input-error';
import { NOTHING, put, type CommandContext } from './command-context';
import type { Command } from './commands';
import { lackOf, pointsOf, type Markup } from './markups';
import type { Changes } from './records';

export const SHORTEST_MEASUREMENT = 1e-4;
export const INK_COLORS = { Red: '#e5282e', Amber: '#f2a20c', Green: '#22a055', Blue: '#1f63e0' };

export function markupChanges(
  command: Extract<Command, { type: 'measure' | 'note' | 'edit-note' | 'sketch' | 'move-point' }>,
  { records, stamp }: CommandContext,
): Changes {
  switch (command.type) {
    case 'measure': {
      const {
        from,
        to,
        points = from && to ? [from, to] : [],
        kind = 'distance',
        normal,
        volume,
        onMap,
      } = command;
      if (normal && length(normal) < 1e-9) throw new InputError('"normal" has no direction');
      const extras = {
        ...(normal && { normal: normalize(normal) }),
        ...(volume && { volume }),
        ...(onMap && { onMap }),
      };
      return sound({ ...stamp, type: 'measurement', kind, points, ...extras });
    }
    case 'sketch':
      return sound({ ...stamp, ...command, color: command.color ?? INK_COLORS.Red });
    case 'note':
      return put({ ...stamp, ...command });
    case 'edit-note': {
      const note = records.get(command.id);
      if (note?.type !== 'note') throw new InputError(`no note has the id ${JSON.stringify(command.id)}`);
      return note.text === command.text ? NOTHING : put({ ...note, text: command.text });
    }
    case 'move-point': {
      const markup = records.get(command.id);
      const { index, to } = command;
      if (markup?.type !== 'measurement' && markup?.type !== 'note' && markup?.type !== 'sketch')
        throw new InputError(`no markup has the id ${JSON.stringify(command.id)}`);
      if (!hasFreePoints(markup))
        throw new InputError('that was read from the model, and has no point to move');
      if (index >= pointsOf(markup).length) throw new InputError(`it has no point ${index}`);
      if (markup.type === 'note') return put({ ...markup, at: to });
      // Once an end is moved by hand, it is no longer known to be square to a face, or the shortest.
      const isDerived = markup.kind === 'perpendicular' || markup.kind === 'gap';
      const points = markup.points.with(index, to);
      return sound(
        markup.type === 'measurement' && isDerived
          ? { ...markup, kind: 'distance', points }
          : { ...markup, points },
      );
    }
  }
}

export const hasFreePoints = (markup: Markup): boolean =>
  markup.type === 'note' || !['clearance', 'coordinates', 'volume', 'slope', 'stroke'].includes(markup.kind);

function sound(markup: Exclude<Markup, { type: 'note' }>): Changes {
  const lack = lackOf(markup);
  const { points, kind } = markup;
  if (lack) throw new InputError(lack);
  if (points.slice(1).some((point, i) => distance(point, points[i]!) < SHORTEST_MEASUREMENT))
    throw new InputError('two of its points, one after the other, are the same point');
  if ((kind === 'area' || kind === 'cloud') && length(areaVector(points)) < 1e-8)
    throw new InputError('its points lie on one line');
  return put(markup);
}
