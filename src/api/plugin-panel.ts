import { computed } from '@preact/signals-core';
import type { Workspace } from '../interaction/workspace';
import { formatLength } from '../model/text/format-quantity';
import { parseLength } from '../model/text/parse-quantity';
import { ICONS } from '../ui/icons';
import type { Panel, Row } from '../ui/panel';
import type { Plugin, PluginRow } from './api';
import type { Plugins } from './plugins';

type PanelWorkspace = Pick<Workspace, 'review' | 'settings' | 'prompt'>;

/** Turns a call into the plugin into a function that reports its faults. */
type Guard = (call: () => unknown) => () => void;

function lengthRow(
  row: Extract<PluginRow, { metres: number }>,
  guard: Guard,
  { settings, prompt }: PanelWorkspace,
): Row {
  const label = String(row.label);
  const value = formatLength(row.metres, settings.units.value);
  function answer(text: string): void {
    const metres = parseLength(text, settings.units.value);
    guard(() => row.change?.(metres))();
  }
  const run = () => prompt.ask({ label, keys: 'number', example: value, answer });
  return {
    kind: 'field',
    name: label,
    value,
    edit: { label: `Change ${label.toLowerCase()}`, icon: ICONS.edit, run },
  };
}

/** A plugin is untyped code, so each text is made a string. */
function rowFor(row: PluginRow, guard: Guard, workspace: PanelWorkspace): Row {
  if ('text' in row) return { kind: 'text', text: String(row.text) };
  if ('button' in row) {
    const label = String(row.button);
    return { kind: 'buttons', label, actions: [{ label, run: guard(() => row.press()) }] };
  }
  if (!('items' in row)) return lengthRow(row, guard, workspace);
  const items = row.items.map((item, i) => ({
    key: String(i),
    label: String(item.label),
    detail: item.detail?.toString(),
    actions: [],
    choose: guard(() => item.choose()),
  }));
  return { kind: 'list', label: String(row.label), isTree: false, items };
}

/** Makes a panel of the plain description that a plugin gives. */
export function pluginPanel(
  plugin: Plugin,
  panel: NonNullable<Plugin['panel']>,
  plugins: Plugins,
  workspace: PanelWorkspace,
): Panel {
  const guard: Guard = (call) => () => void plugins.act(plugin, call);
  const rows = computed(() => {
    // The plugin's own state is no signal, so its rows are asked for again when any of these changes.
    void [plugins.version.value, workspace.review.records.value, workspace.settings.units.value];
    return plugins.read(plugin, () => panel.rows().map((row) => rowFor(row, guard, workspace))) ?? [];
  });
  return { title: String(panel.title), icon: ICONS.plugin, rows: () => rows.value };
}
