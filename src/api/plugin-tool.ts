import { computed } from '@preact/signals-core';
import { dot, normalize } from '../geometry/math/vector';
import { InputError } from '../ifc/input-error';
import type { Handle } from '../interaction/manipulation/handle';
import { raycast } from '../interaction/raycast';
import type { Tool } from '../interaction/tool';
import type { Workspace } from '../interaction/workspace';
import { direction, point } from '../review/values';
import type { Plugin, PluginTool } from './api';
import type { Plugins } from './plugins';

/** Makes a tool of the plain description that a plugin gives. */
export function pluginTool(
  plugin: Plugin,
  tool: PluginTool,
  plugins: Plugins,
  { review, scene: { shown: sceneState } }: Pick<Workspace, 'review' | 'scene'>,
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
      style: 'arrow',
      colorName: 'accent',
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
