import type { Workspace } from '../../../interaction/workspace';
import { ICONS } from '../../../ui/icons';
import { type Action, choicesFor, type Panel, type Row } from '../../../ui/panel';
import { authorRow, slopeChoices } from '../../../ui/setting-rows';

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
