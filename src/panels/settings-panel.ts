import type { Settings } from '../interaction/settings';
import type { Workspace } from '../interaction/workspace';
import { choicesFor, type Action, type Panel, type Row } from './description';
import { ICONS } from './icons';

export const NO_NAME = 'Anonymous';

export const slopeChoices = ({ slopes }: Settings): Action[] =>
  choicesFor(slopes, [
    ['percent', 'Percent'],
    ['degrees', 'Degrees'],
    ['ratio', 'Ratio'],
  ]);

export function authorRow({ settings: { author }, prompt }: Workspace): Row {
  const run = () =>
    prompt.ask({
      label: 'Your name',
      keys: 'text',
      start: author.value,
      answer: (text) => (author.value = text.trim()),
    });
  return {
    kind: 'field',
    name: 'Your name',
    value: author.value || NO_NAME,
    edit: { label: 'Change your name', icon: ICONS.edit, run },
  };
}

export function settingsPanel(workspace: Workspace): Panel {
  const { settings } = workspace;
  const menu = (label: string, actions: Action[]): Row => ({ kind: 'menu', label, actions });
  return {
    title: 'Settings',
    icon: ICONS.settings,
    rows: () => [
      authorRow(workspace),
      menu(
        'Lengths',
        choicesFor(settings.lengths, [
          ['metres', 'Metres'],
          ['millimetres', 'Millimetres'],
          ['feet', 'Feet, inches'],
        ]),
      ),
      menu('Slopes', slopeChoices(settings)),
      menu(
        'Eyes',
        choicesFor(settings.eyes, [
          ['standing', 'Standing'],
          ['seated', 'Seated'],
          ['child', 'Child'],
          ['wheelchair', 'Wheelchair'],
        ]),
      ),
      { kind: 'heading', text: 'In a headset' },
      menu(
        'Moving',
        choicesFor(settings.moving, [
          ['teleport', 'Teleport'],
          ['walk', 'Walk'],
          ['fly', 'Fly'],
        ]),
      ),
      menu(
        'Turning',
        choicesFor(settings.turning, [
          ['snap', 'In steps'],
          ['smooth', 'Smooth'],
        ]),
      ),
      menu(
        'Vignette',
        choicesFor(settings.vignette, [
          ['on', 'While moving'],
          ['off', 'Never'],
        ]),
      ),
      menu(
        'Hand',
        choicesFor(settings.mainHand, [
          ['right', 'Right-handed'],
          ['left', 'Left-handed'],
        ]),
      ),
      menu(
        'Typing',
        choicesFor(settings.keyboard, [
          ['system', 'System keyboard'],
          ['own', 'Panel keyboard'],
        ]),
      ),
      menu(
        'Guide',
        choicesFor(settings.guide, [
          ['wanted', 'Show the guide'],
          ['done', 'No guide'],
        ]),
      ),
    ],
  };
}
