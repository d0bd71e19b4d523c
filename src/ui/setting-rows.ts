import type { Settings } from '../interaction/settings';
import type { Workspace } from '../interaction/workspace';
import { ICONS } from './icons';
import { type Action, choiceActions, type Row } from './panel';

export const NO_NAME = 'Anonymous';

export const slopeChoices = ({ slopes }: Settings): Action[] =>
  choiceActions(slopes, [
    ['percent', 'Percent'],
    ['degrees', 'Degrees'],
    ['ratio', 'Ratio'],
  ]);

export function authorRow({ settings, prompt }: Pick<Workspace, 'settings' | 'prompt'>): Row {
  const { author } = settings;
  const run = () =>
    prompt.ask({
      label: 'Your name',
      keys: 'text',
      start: author.value,
      answer(text) {
        author.value = text.trim();
      },
    });
  return {
    kind: 'field',
    name: 'Your name',
    value: author.value || NO_NAME,
    edit: { label: 'Change your name', icon: ICONS.edit, run },
  };
}
