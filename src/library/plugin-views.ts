import { computed, effect, untracked } from '@preact/signals-core';
import { formatLength } from '../drawing/format';
import { dot, normalize } from '../geometry/vector';
import { InputError } from '../ifc/input-error';
import type { Handle } from '../interaction/manipulation/handle';
import { pick } from '../interaction/picking';
import type { Toolbox } from '../interaction/toolbox';
import type { Tool } from '../interaction/tools/tool';
import { parseLength } from '../interaction/typed-values';
import type { Workspace } from '../interaction/workspace';
import type { Element } from '../model/element';
import type { Panel, Row } from '../panels/description';
import { ICONS } from '../panels/icons';
import type { Panels } from '../panels/panels';
import { parseCommand } from '../review/commands';
import { direction, point } from '../review/values';
import type { Model, Plugin, PluginRow, PluginTool, Viewer } from './api';
import type { Plugins } from './plugins';

export function elementsWith({ revision }: Workspace, ids: readonly string[]): Element[] {
  return ids.map((id) => {
    const element = revision.value.find(id);
    if (!element || !revision.value.exists(element))
      throw new InputError(`no element has the id ${JSON.stringify(id)}`);
    return element;
  });
}

/** @param current the workspace changes when other models are opened */
export const viewerOf = (current: () => Workspace): Viewer => ({
  selection: () =>
    current()
      .selection.elements.peek()
      .map(({ id }) => id),
  select: (ids) => current().selection.change(elementsWith(current(), ids), 'script'),
  highlight: (style, ids) => current().highlights.set(style, elementsWith(current(), ids)),
  goTo: (ids) =>
    current().travel.goTo({ box: current().committed.peek().boxAround(elementsWith(current(), ids)) }),
});

/** Gives each plugin its styles, tool and panel in a loaded review, for as long as it is on. Returns how to stop. */
export function showPlugins(
  plugins: Plugins,
  toolbox: Toolbox,
  panels: Panels,
  models: readonly Model[],
): () => void {
  const { workspace } = toolbox;
  const viewer = viewerOf(() => workspace);
  const shown = new Map<Plugin, () => void>();
  function show(plugin: Plugin): () => void {
    const name = `plugin ${plugin.name}` as const;
    const styles = [] as string[];
    const panel = plugin.panel && panelOf(plugin, plugins, workspace);
    if (panel) panels.added.value = [...panels.added.value, panel];
    if (plugin.tool) {
      toolbox.added.set(name, toolOf(plugin, plugin.tool, plugins, workspace));
      toolbox.offered.value = [...toolbox.offered.value, { name, label: plugin.tool.label }];
    }
    void plugins.act(plugin, () => {
      for (const [style, look] of Object.entries(plugin.highlights ?? {}))
        styles.push((workspace.highlights.define(style, look), style));
      return Promise.all(models.map((model) => plugin.modelOpened?.(model, viewer)));
    });
    return () => {
      if (toolbox.toolName.value === name) toolbox.use('select');
      toolbox.offered.value = toolbox.offered.value.filter((tool) => tool.name !== name);
      panels.added.value = panels.added.value.filter((other) => other !== panel);
      for (const style of styles) workspace.highlights.set(style, []);
    };
  }
  const stops = [
    effect(() => {
      const active = plugins.active.value;
      untracked(() => {
        for (const [plugin, hide] of shown) if (!active.includes(plugin)) shown.delete((hide(), plugin));
        for (const plugin of active) if (!shown.has(plugin)) shown.set(plugin, show(plugin));
      });
    }),
    workspace.selection.changes.listen(
      ({ elements }) =>
        void plugins.tellAll((plugin) => plugin.selectionChanged?.(elements.map(({ id }) => id))),
    ),
  ];
  return () => stops.forEach((stop) => stop());
}

function panelOf(plugin: Plugin, plugins: Plugins, { review, settings, prompt }: Workspace): Panel {
  const acting = (call: () => unknown) => () => void plugins.act(plugin, call);
  function rowFor(row: PluginRow): Row {
    if ('text' in row) return { kind: 'text', text: String(row.text) };
    if ('button' in row)
      return {
        kind: 'buttons',
        label: String(row.button),
        actions: [{ label: String(row.button), run: acting(() => row.press()) }],
      };
    const label = String(row.label);
    if ('items' in row) {
      const items = row.items.map((item, i) => ({
        key: String(i),
        label: String(item.label),
        detail: item.detail?.toString(),
        actions: [],
        choose: acting(() => item.choose()),
      }));
      return { kind: 'list', label, isTree: false, items };
    }
    const value = formatLength(row.metres, settings.units.value);
    function answer(text: string): void {
      const metres = parseLength(text, settings.units.value);
      acting(() => 'change' in row && row.change(metres))();
    }
    const run = () => prompt.ask({ label, keys: 'number', example: value, answer });
    return {
      kind: 'field',
      name: label,
      value,
      edit: { label: `Change ${label.toLowerCase()}`, icon: ICONS.edit, run },
    };
  }
  const rows = computed(() => {
    void [plugins.version.value, review.records.value, settings.units.value];
    return plugins.read(plugin, () => plugin.panel!.rows().map(rowFor)) ?? [];
  });
  return { title: String(plugin.panel!.title), icon: ICONS.plugin, rows: () => rows.value };
}

function toolOf(
  plugin: Plugin,
  tool: PluginTool,
  plugins: Plugins,
  { arrangement, review }: Workspace,
): Tool {
  const handleFor = (
    handle: ReturnType<NonNullable<PluginTool['handles']>>[number],
    index: number,
  ): Handle => {
    const origin = point.safeParse(handle.at).data;
    const along = direction.safeParse(handle.along).data;
    if (!origin || !along) throw new InputError('a handle needs a point "at" and a direction "along"');
    return {
      id: `plugin-${index}`,
      channel: 'parameter',
      look: 'arrow',
      tint: 'accent',
      origin,
      axes: [normalize(along)],
      commandFor({ offset }) {
        const command = plugins.read(plugin, () =>
          parseCommand(handle.commandFor(dot(offset, normalize(along)))),
        );
        if (!command) throw new InputError(`${plugin.name} gave no command`);
        return command;
      },
    };
  };
  const handles = computed(() => {
    void [plugins.version.value, review.records.value];
    return plugins.read(plugin, () => tool.handles?.().map(handleFor)) ?? [];
  });
  return {
    hint: () => String(tool.hint),
    handles: () => handles.value,
    feedback: (pointer) => ({ element: pointer && pick(arrangement.value, pointer.ray)?.element }),
    click({ ray }) {
      const hit = pick(arrangement.value, ray);
      void plugins.act(plugin, () => tool.click?.(hit && { globalId: hit.element.id, point: hit.point }));
    },
    escape: () => false,
  };
}
