import { axesOutOf, WORLD_AXES } from '../../geometry/math/axes';
import { areAlike, IDENTITY, invert, squared, type Transform } from '../../geometry/math/transform';
import { cross, subtract, tidy } from '../../geometry/math/vector';
import { meshSolid } from '../../geometry/mesh/solid';
import type { Rgba } from '../body';
import { derivedUuid, uuidOf } from '../global-id';
import { MARKUP_VERSION } from '../stored-markups';
import type { ProductName } from '../write/copies';
import type { IfcEdits } from '../write/write-ifc';
import { attributeFor } from './ifcx-properties';
import { ATTRIBUTES, type IfcxNode, type IfcxProduct, type IfcxTree } from './ifcx-tree';

const CLASSES = 'https://identifier.buildingsmart.org/uri/buildingsmart/ifc/4.3/class/';
const DATA_TYPES: Record<string, string> = { string: 'String', number: 'Real', boolean: 'Boolean' };
const MARKUP_SCHEMA = {
  dataType: 'Object',
  objectRestrictions: {
    values: {
      formatVersion: { dataType: 'Integer' },
      record: { dataType: 'String' },
      created: { dataType: 'Integer' },
      author: { dataType: 'String', optional: true },
    },
  },
};

/** The attribute that puts a node at `world`, under a parent that is at `outer`. */
function placing(world: Transform, outer: Transform): Record<string, unknown> {
  const { x, y, z, origin } = axesOutOf(invert(outer), world);
  const clean = (value: number) => Number(value.toFixed(10)) + 0;
  return {
    [ATTRIBUTES.transform]: {
      transform: [x, y, z, origin].map((row, i) => [...row.map(clean), i === 3 ? 1 : 0]),
    },
  };
}

const classed = (code: string, name: string) => ({
  [ATTRIBUTES.class]: { code, uri: CLASSES + code },
  [ATTRIBUTES.name]: name,
});
const coloured = (color: Rgba | undefined) =>
  color && { [ATTRIBUTES.color]: color.slice(0, 3), [ATTRIBUTES.opacity]: color[3] };

/** The edits as a layer that imports the model and says only what differs. @param byNumber the products by their record numbers */
export function layerFor(
  tree: IfcxTree,
  byNumber: ReadonlyMap<number, IfcxProduct>,
  edits: IfcEdits,
  baseName: string,
): Uint8Array<ArrayBuffer> {
  const data = [] as IfcxNode[];
  const schemas = {} as Record<string, unknown>;
  const transforms = new Map(
    edits.transforms.map(({ product, transform }) => [byNumber.get(product as number) ?? product, transform]),
  );
  const changeOf = (product: IfcxProduct | ProductName | undefined) =>
    (product === undefined ? undefined : transforms.get(product)) ?? IDENTITY;
  const pathOf = (name: ProductName) =>
    typeof name === 'number' ? byNumber.get(name)!.address : (uuidOf(name) ?? name);

  function add(
    globalId: string,
    container: number | undefined,
    world: Transform,
    attributes: object,
    parts: readonly object[],
  ): void {
    const path = pathOf(globalId);
    const holder = byNumber.get(container ?? 0) ?? tree.products[0]!;
    const children = parts.map((part, i) => ({ path: derivedUuid(`${path} ${i}`), attributes: { ...part } }));
    data.push(
      { path: holder.address, children: { [path]: path } },
      {
        path,
        children: Object.fromEntries(children.map((child, i) => [`Body ${i + 1}`, child.path])),
        attributes: {
          ...attributes,
          ...placing(axesOutOf(changeOf(globalId), world), axesOutOf(changeOf(holder), holder.world)),
        },
      },
      ...children,
    );
  }

  const deleted = new Set(edits.deletions.map((number) => byNumber.get(number)));
  for (const product of tree.products) {
    const { holder, parent, address, world } = product;
    if (deleted.has(product) && holder)
      data.push({ path: holder.address, children: { [holder.name]: null } });
    // A node goes along with its parent, and needs a word only where it moves otherwise.
    else if (!areAlike(changeOf(product), changeOf(parent)))
      data.push({
        path: address,
        attributes: placing(
          axesOutOf(changeOf(product), world),
          axesOutOf(changeOf(parent), holder?.world ?? IDENTITY),
        ),
      });
  }
  const containers = new Map<ProductName, number | undefined>();
  for (const { globalId, original, container, carriers } of edits.copies) {
    // Inheriting from the original would also take over its later changes.
    const { attributes, parts, world, holder } = byNumber.get(original)!;
    const own = {
      [ATTRIBUTES.name]: holder?.name,
      ...Object.fromEntries(
        [...attributes].filter(([key]) => !key.startsWith('usd::') && key !== 'customdata'),
      ),
    };
    const carrier = carriers[0]?.now ?? '';
    containers.set(globalId, container ?? (typeof carrier === 'number' ? carrier : containers.get(carrier)));
    add(
      globalId,
      containers.get(globalId),
      world,
      own,
      parts.map((part) => ({
        [ATTRIBUTES.mesh]: part.mesh,
        ...placing(part.world, world),
        ...coloured(part.color),
      })),
    );
  }
  for (const { globalId, className, name, axes, solids, color, container } of edits.proposals) {
    const parts = solids.map((solid) => {
      const { positions, indices } = meshSolid(solid);
      const points = Array.from({ length: positions.length / 3 }, (_, i) =>
        [0, 1, 2].map((axis) => Number(positions[3 * i + axis]!.toFixed(6))),
      );
      return {
        [ATTRIBUTES.mesh]: { points, faceVertexIndices: [...indices] },
        ...placing(solid.axes, IDENTITY),
        ...coloured(color),
      };
    });
    add(globalId, container, axes, classed(className, name), parts);
  }
  for (const {
    globalId,
    name,
    origin,
    curves,
    texts,
    json,
    created,
    author,
    container,
    camera,
  } of edits.annotations) {
    const axes = camera
      ? squared({ origin, x: camera.right, y: cross(camera.normal, camera.right), z: camera.normal })
      : { ...WORLD_AXES, origin };
    const attributes = {
      ...classed('IfcAnnotation', name),
      'bsi::ifc::prop::Description': texts.map(({ literal }) => literal).join(', '),
      [ATTRIBUTES.markup]: {
        formatVersion: MARKUP_VERSION,
        record: json,
        created: created.getTime(),
        author,
      },
    };
    schemas[ATTRIBUTES.markup] = { value: MARKUP_SCHEMA };
    add(
      globalId,
      container,
      axes,
      attributes,
      curves.map((curve) => ({
        [ATTRIBUTES.curves]: { points: curve.map((point) => tidy(subtract(point, origin))) },
      })),
    );
  }
  for (const { product, name } of edits.names)
    data.push({ path: pathOf(product), attributes: { [ATTRIBUTES.name]: name } });
  for (const { product, set, name, value } of edits.properties) {
    const source = byNumber.get(
      typeof product === 'number'
        ? product
        : (edits.copies.find(({ globalId }) => globalId === product)?.original ?? 0),
    );
    const key = attributeFor(set, name, source?.attributes ?? new Map());
    if (!source?.attributes.has(key)) schemas[key] = { value: { dataType: DATA_TYPES[typeof value] } };
    data.push({ path: pathOf(product), attributes: { [key]: value } });
  }

  const header = {
    id: derivedUuid(JSON.stringify(data)),
    ifcxVersion: tree.header.ifcxVersion ?? 'ifcx_alpha',
    dataVersion: '1.0.0',
    author: 'Sitewalk',
    timestamp: new Date().toISOString(),
  };
  const nodes = data.map((node) => JSON.stringify(node)).join(',\n');
  return new TextEncoder().encode(
    `${JSON.stringify({ header, imports: [{ uri: baseName }], schemas }).slice(0, -1)},"data":[\n${nodes}\n]}\n`,
  );
}
