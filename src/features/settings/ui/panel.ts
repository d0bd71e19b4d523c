import type { Signal } from '@preact/signals-core';
import type { Settings } from '../../../interaction/settings';
import type { Workspace } from '../../../interaction/workspace';
import { ICONS } from '../../../ui/icons';
import { choiceActions, type Panel, type Row } from '../../../ui/panel';
import { authorRow, slopeChoices } from '../../../ui/setting-rows';

export function settingsPanel(workspace: Pick<Workspace, 'settings' | 'prompt'>): Panel {
  const { settings } = workspace;
  return {
    title: 'Settings',
    icon: ICONS.settings,
    rows: () => [authorRow(workspace), ...generalRows(settings), ...headsetRows(settings)],
  };
}

function menuRow<Value>(
  label: string,
  setting: Pick<Signal<Value>, 'value'>,
  choices: readonly (readonly [value: NoInfer<Value>, label: string])[],
): Row {
  return { kind: 'menu', label, actions: choiceActions(setting, choices) };
}

function generalRows(settings: Settings): Row[] {
  return [
    menuRow('Lengths', settings.lengths, [
      ['metres', 'Metres'],
      ['millimetres', 'Millimetres'],
      ['feet', 'Feet, inches'],
    ]),
    { kind: 'menu', label: 'Slopes', actions: slopeChoices(settings) },
    menuRow('Eyes', settings.eyes, [
      ['standing', 'Standing'],
      ['seated', 'Seated'],
      ['child', 'Child'],
      ['wheelchair', 'Wheelchair'],
    ]),
  ];
}

function headsetRows(settings: Settings): Row[] {
  return [
    { kind: 'heading', text: 'In a headset' },
    menuRow('Moving', settings.moving, [
      ['teleport', 'Teleport'],
      ['walk', 'Walk'],
      ['fly', 'Fly'],
    ]),
    menuRow('Turning', settings.turning, [
      ['snap', 'In steps'],
      ['smooth', 'Smooth'],
    ]),
    menuRow('Vignette', settings.vignette, [
      ['on', 'While moving'],
      ['off', 'Never'],
    ]),
    menuRow('Hand', settings.mainHand, [
      ['right', 'Right-handed'],
      ['left', 'Left-handed'],
    ]),
    menuRow('Typing', settings.keyboard, [
      ['system', 'System keyboard'],
      ['own', 'Panel keyboard'],
    ]),
    menuRow('Guide', settings.guide, [
      ['wanted', 'Show the guide'],
      ['done', 'No guide'],
    ]),
  ];
}
