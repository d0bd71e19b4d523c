import { computed, effect, untracked } from '@preact/signals-core';
import { dot, normalize } from '../geometry/math/vector';
import { InputError } from '../ifc/input-error';
import type { Handle } from '../interaction/manipulation/handle';
import { raycast } from '../interaction/raycast';
import type { Tool } from '../interaction/tool';
import type { Workspace } from '../interaction/workspace';
import type { Element } from '../model/element';
import { formatLength } from '../model/text/format-quantity';
import { parseLength } from '../model/text/parse-quantity';
import type { FeatureContext } from '../registry/feature-context';
import type { FeatureUi } from '../registry/feature-ui';
import { direction, point } from '../review/values';
import { ICONS } from '../ui/icons';
import type { Panel, Row } from '../ui/panel';
import type { Model, Plugin, PluginRow, PluginTool, Viewer } from './api';
import type { Plugins } from './plugins';

export function elementsWith({ scene: { revision } }: Workspace, ids: readonly string[]): Element[] {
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
  highlight: (style, ids) => current().appearance.highlights.set(style, elementsWith(current(), ids)),
  goTo: (ids) =>
    current().navigation.goTo({
      box: current().scene.committed.peek().boxAround(elementsWith(current(), ids)),
    }),
});

/** Gives each plugin its styles, tool and panel in a loaded review, for as long as it is on. Returns how to stop. */
export function showPlugins(
  plugins: Plugins,
  { workspace, ui }: FeatureContext,
  models: readonly Model[],
): () => void {
  const viewer = viewerOf(() => workspace);
  const shown = new Map<Plugin, () => void>();
  function show(plugin: Plugin): () => void {
    const styles: string[] = [];
    const remove = ui.add(uiOf(plugin, plugins, workspace));
    void plugins.act(plugin, () => {
      for (const [style, look] of Object.entries(plugin.highlights ?? {}))
        styles.push((workspace.appearance.highlights.define(style, look), style));
      return Promise.all(models.map((model) => plugin.modelOpened?.(model, viewer)));
    });
    return () => {
      remove();
      for (const style of styles) workspace.appearance.highlights.set(style, []);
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

/** A plugin's panel comes after those of the features. */
const PLUGIN_ORDER = 1000;

/** A plugin adds to the interface in the same way as a feature. */
function uiOf(plugin: Plugin, plugins: Plugins, workspace: Workspace): FeatureUi {
  const name = `plugin ${plugin.name}`;
  const { tool, panel } = plugin;
  const places = {
    tab: { group: 'inspect', order: PLUGIN_ORDER },
    menuOrder: PLUGIN_ORDER,
    simpleOrder: PLUGIN_ORDER,
  } as const;
  return {
    tools: tool
      ? [
          {
            name,
            tool: toolOf(plugin, tool, plugins, workspace),
            button: { label: tool.label, icon: ICONS.plugin, role: 'viewer' },
          },
        ]
      : [],
    panels: panel ? [{ name, panel: panelOf(plugin, plugins, workspace), ...places }] : [],
  };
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
  { review, scene: { shown: sceneState } }: Workspace,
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
          review.registry.parseCommand(handle.commandFor(dot(offset, normalize(along)))),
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
    feedback: (pointer) => ({ element: pointer && raycast(sceneState.value, pointer.ray)?.element }),
    click({ ray }) {
      const hit = raycast(sceneState.value, ray);
      void plugins.act(plugin, () => tool.click?.(hit && { globalId: hit.element.id, point: hit.point }));
    },
    escape: () => false,
  };
}
