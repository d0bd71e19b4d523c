import { boxFromLocal, WORLD_AXES } from '../geometry/math/axes';
import { prepareShape } from '../geometry/mesh/prepare-shape';
import { type Body, rgba } from '../ifc/body';
import type { FileEntity } from '../ifc/entities';
import { InputError } from '../ifc/input-error';
import { formatPropertyValue, type PropertyGroup } from '../ifc/properties/property-group';
import type * as Api from './api';
import type { Plugins } from './plugins';

/** Gives the values by set and name. An element's own value takes the place of its type's. */
export function propertySetsOf(groups: readonly PropertyGroup[]): Api.PropertySets {
  const sets = new Map<string, Api.PropertySets[string]>();
  for (const { kind, name: set, properties } of groups.toSorted(
    (a, b) => Number(b.fromType) - Number(a.fromType),
  ))
    if (kind !== 'attributes')
      sets.set(set, {
        ...sets.get(set),
        ...Object.fromEntries(
          properties.map(({ name, value, editable }) => [name, editable?.value ?? value]),
        ),
      });
  return Object.fromEntries(sets);
}

/** Gives the property sets that the plugins' decoders add. */
export async function decodedSets(
  plugins: Plugins,
  entity: () => Api.Entity | undefined | Promise<Api.Entity | undefined>,
  groups: readonly PropertyGroup[],
): Promise<PropertyGroup[]> {
  const decoders = plugins.active.peek().filter((plugin) => plugin.decodeProperties !== undefined);
  const subject = decoders.length > 0 ? await entity() : undefined;
  if (!subject) return [];
  const decode = async (plugin: Api.Plugin) => {
    const sets = (await plugin.decodeProperties?.(subject, propertySetsOf(groups))) || {};
    return Object.entries(sets).map(([name, values]) => decodedGroup(name, values));
  };
  const results = await Promise.all(decoders.map((plugin) => plugins.act(plugin, () => decode(plugin))));
  return results.flatMap((added) => added ?? []);
}

function decodedGroup(name: string, values: Api.PropertySets[string]): PropertyGroup {
  const properties = Object.entries(values).map(([key, value]) => ({
    name: key,
    value: formatPropertyValue(value),
    editable: { value, unit: '' },
  }));
  return { kind: 'decoded', name, fromType: false, properties };
}

/** Checks a mesh that a plugin has made, and turns it into an element's body. */
export function bodyOfPluginMesh({ id, placement = WORLD_AXES }: FileEntity, mesh: Api.PluginMesh): Body {
  const positions = Float32Array.from(mesh.positions);
  const indices = Uint32Array.from(mesh.indices);
  const { color = '#cccccc' } = mesh;
  const isWhole =
    indices.length > 0 &&
    indices.length % 3 === 0 &&
    indices.every((index) => 3 * index + 2 < positions.length);
  if (!isWhole || !positions.every(Number.isFinite) || !/^#[0-9a-f]{6}$/i.test(color))
    throw new InputError(
      `its mesh for #${id} needs finite "positions", three "indices" a triangle, and any "color" as #rrggbb`,
    );
  const shape = prepareShape(positions, indices);
  const axes = placement;
  return {
    expressId: id,
    fragments: [{ shape, axes, color: rgba(color) }],
    box: boxFromLocal(axes, shape.positions, shape.box),
    axes,
  };
}
