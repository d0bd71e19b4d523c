import { effect, untracked } from '@preact/signals-core';
import type { Workspace } from '../interaction/workspace';
import type { FeatureContext } from '../registry/feature-context';
import type { FeatureUi } from '../registry/feature-ui';
import { ICONS } from '../ui/icons';
import type { Model, Plugin } from './api';
import { pluginPanel } from './plugin-panel';
import { pluginTool } from './plugin-tool';
import type { Plugins } from './plugins';
import { viewerOf } from './viewer';

/** Gives each plugin its styles, tool and panel in a loaded review, for as long as it is on. Returns the function that stops this. */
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
      for (const [name, style] of Object.entries(plugin.highlights ?? {})) {
        workspace.elementStyles.highlights.define(name, style, { isSaved: false });
        styles.push(name);
      }
      return Promise.all(models.map((model) => plugin.modelOpened?.(model, viewer)));
    });
    return () => {
      remove();
      for (const style of styles) workspace.elementStyles.highlights.set(style, []);
    };
  }
  const stops = [
    effect(() => {
      const active = plugins.active.value;
      untracked(() => {
        for (const [plugin, hide] of shown) {
          if (active.includes(plugin)) continue;
          hide();
          shown.delete(plugin);
        }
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
            tool: pluginTool(plugin, tool, plugins, workspace),
            button: { label: tool.label, icon: ICONS.plugin, role: 'viewer' },
          },
        ]
      : [],
    panels: panel ? [{ name, panel: pluginPanel(plugin, panel, plugins, workspace), ...places }] : [],
  };
}
