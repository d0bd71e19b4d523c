import { axesFromLocal, WORLD_AXES } from '../../geometry/math/axes';
import { itemAt } from '../../geometry/math/lists';
import {
  IDENTITY,
  invert,
  isSameTransform,
  orthonormalAxes,
  type Transform,
} from '../../geometry/math/transform';
import { cross, pointAt, roundToNanometre, subtract, type Vec3 } from '../../geometry/math/vector';
import { meshSolid, type Solid } from '../../geometry/mesh/solid';
import type { Rgba } from '../body';
import { derivedUuid, uuidOf } from '../global-id';
import { MARKUP_VERSION } from '../stored-markups';
import type { IfcEdits, NewAnnotation, NewCopy, NewProposal, ProductKey, PropertyEdit } from '../write/edits';
import { attributeFor } from './ifcx-properties';
import { ATTRIBUTES, type IfcxNode, type IfcxProduct, type IfcxTree } from './ifcx-tree';
import { encodeJsonWithData, type JsonObject } from './json';

const CLASS_URI_PREFIX = 'https://identifier.buildingsmart.org/uri/buildingsmart/ifc/4.3/class/';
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

/** Gives the attribute that puts a node at `world`, under a parent that is at `parentWorld`. */
function transformAttribute(world: Transform, parentWorld: Transform): JsonObject {
  const { x, y, z, origin } = axesFromLocal(invert(parentWorld), world);
  const row = (vector: Vec3, w: number) => [...vector.map((value) => Number(value.toFixed(10)) + 0), w];
  return { [ATTRIBUTES.transform]: { transform: [row(x, 0), row(y, 0), row(z, 0), row(origin, 1)] } };
}

function classAttributes(code: string, name: string): JsonObject {
  return { [ATTRIBUTES.class]: { code, uri: CLASS_URI_PREFIX + code }, [ATTRIBUTES.name]: name };
}

function colorAttributes(color: Rgba | undefined): JsonObject {
  if (!color) return {};
  const [red, green, blue, opacity] = color;
  return { [ATTRIBUTES.color]: [red, green, blue], [ATTRIBUTES.opacity]: opacity };
}

function meshAttribute(solid: Solid): JsonObject {
  const { positions, indices } = meshSolid(solid);
  const points = Array.from({ length: positions.length / 3 }, (_, i) =>
    pointAt(positions, i).map((coordinate) => Number(coordinate.toFixed(6))),
  );
  return { [ATTRIBUTES.mesh]: { points, faceVertexIndices: [...indices] } };
}

/**
 * Writes the edits as a layer that imports the model, and says only what differs.
 *
 * @param products the tree's products, by their express ids in the converted file
 * @param baseName the name of the file that the layer imports
 */
export function writeIfcxLayer(
  tree: IfcxTree,
  products: ReadonlyMap<number, IfcxProduct>,
  edits: IfcEdits,
  baseName: string,
): Uint8Array<ArrayBuffer> {
  const layer = new LayerBuilder(tree, products, edits);
  layer.addDeletionsAndTransforms();
  for (const copy of edits.copies) layer.addCopy(copy);
  for (const proposal of edits.proposals) layer.addProposal(proposal);
  for (const annotation of edits.annotations) layer.addAnnotation(annotation);
  for (const { product, name } of edits.names) layer.setAttribute(product, ATTRIBUTES.name, name);
  for (const edit of edits.properties) layer.setProperty(edit);

  const { nodes, schemas } = layer;
  const header = {
    id: derivedUuid(JSON.stringify(nodes)),
    ifcxVersion: tree.header.ifcxVersion ?? 'ifcx_alpha',
    dataVersion: '1.0.0',
    author: 'Sitewalk',
    timestamp: new Date().toISOString(),
  };
  const entries = nodes.map((node) => JSON.stringify(node));
  return encodeJsonWithData({ header, imports: [{ uri: baseName }], schemas }, entries);
}

class LayerBuilder {
  readonly nodes: IfcxNode[] = [];
  /** Declares the attributes that the model does not have. */
  readonly schemas: JsonObject = {};
  /** A product of the model is its own key, and a new one has its GlobalId. */
  private readonly transforms = new Map<IfcxProduct | ProductKey | undefined, Transform>();
  private readonly containersOfCopies = new Map<string, number | undefined>();

  constructor(
    private readonly tree: IfcxTree,
    private readonly products: ReadonlyMap<number, IfcxProduct>,
    private readonly edits: IfcEdits,
  ) {
    for (const { product, transform } of edits.transforms) {
      const inModel = typeof product === 'number' ? products.get(product) : undefined;
      this.transforms.set(inModel ?? product, transform);
    }
  }

  addDeletionsAndTransforms(): void {
    const deleted = new Set(this.edits.deletions.map((expressId) => this.products.get(expressId)));
    for (const product of this.tree.products) {
      const { parentNode, parent, path } = product;
      if (deleted.has(product) && parentNode) {
        this.nodes.push({ path: parentNode.path, children: { [parentNode.childName]: null } });
        continue;
      }
      // A node goes along with its parent, and needs a new transform only if it moves in another way.
      if (isSameTransform(this.transformOf(product), this.transformOf(parent))) continue;
      const world = axesFromLocal(this.transformOf(product), product.world);
      const parentWorld = axesFromLocal(this.transformOf(parent), parentNode?.world ?? IDENTITY);
      this.nodes.push({ path, attributes: transformAttribute(world, parentWorld) });
    }
  }

  /** The copy is written out in full, since inheriting from the original would also take over its later changes. */
  addCopy({ globalId, original, container, carriers }: NewCopy): void {
    const { attributes, meshes, world, parentNode } = this.productWithId(original);
    const copied = [...attributes].filter(([key]) => !key.startsWith('usd::') && key !== 'customdata');
    const ownAttributes = { [ATTRIBUTES.name]: parentNode?.childName, ...Object.fromEntries(copied) };
    const children = meshes.map((placed) => ({
      [ATTRIBUTES.mesh]: placed.mesh,
      ...transformAttribute(placed.world, world),
      ...colorAttributes(placed.color),
    }));
    const carrier = carriers[0]?.now ?? '';
    const parentId =
      container ?? (typeof carrier === 'number' ? carrier : this.containersOfCopies.get(carrier));
    this.containersOfCopies.set(globalId, parentId);
    this.addProduct(globalId, parentId, world, ownAttributes, children);
  }

  addProposal({ globalId, className, name, axes, solids, color, container }: NewProposal): void {
    const children = solids.map((solid) => ({
      ...meshAttribute(solid),
      ...transformAttribute(solid.axes, IDENTITY),
      ...colorAttributes(color),
    }));
    this.addProduct(globalId, container, axes, classAttributes(className, name), children);
  }

  addAnnotation(annotation: NewAnnotation): void {
    const { globalId, name, origin, curves, texts, json, created, author, container, camera } = annotation;
    const axes = camera
      ? orthonormalAxes({ origin, x: camera.right, y: cross(camera.normal, camera.right), z: camera.normal })
      : { ...WORLD_AXES, origin };
    const attributes = {
      ...classAttributes('IfcAnnotation', name),
      'bsi::ifc::prop::Description': texts.map(({ literal }) => literal).join(', '),
      [ATTRIBUTES.markup]: {
        formatVersion: MARKUP_VERSION,
        record: json,
        created: created.getTime(),
        author,
      },
    };
    const children = curves.map((curve) => ({
      [ATTRIBUTES.curves]: { points: curve.map((point) => roundToNanometre(subtract(point, origin))) },
    }));
    this.schemas[ATTRIBUTES.markup] = { value: MARKUP_SCHEMA };
    this.addProduct(globalId, container, axes, attributes, children);
  }

  setAttribute(product: ProductKey, key: string, value: unknown): void {
    this.nodes.push({ path: this.pathOf(product), attributes: { [key]: value } });
  }

  setProperty({ product, set, name, value }: PropertyEdit<ProductKey>): void {
    const existing = this.productOrOriginal(product)?.attributes ?? new Map<string, unknown>();
    const key = attributeFor(set, name, existing);
    if (!existing.has(key)) this.schemas[key] = { value: { dataType: DATA_TYPES[typeof value] } };
    this.setAttribute(product, key, value);
  }

  /** @param geometry the attributes of each of the product's child nodes */
  private addProduct(
    globalId: string,
    container: number | undefined,
    world: Transform,
    attributes: JsonObject,
    geometry: readonly JsonObject[],
  ): void {
    const path = this.pathOf(globalId);
    const parent = this.products.get(container ?? 0) ?? itemAt(this.tree.products, 0);
    const children = geometry.map((child, i) => ({ path: derivedUuid(`${path} ${i}`), attributes: child }));
    const movedWorld = axesFromLocal(this.transformOf(globalId), world);
    const parentWorld = axesFromLocal(this.transformOf(parent), parent.world);
    this.nodes.push(
      { path: parent.path, children: { [path]: path } },
      {
        path,
        children: Object.fromEntries(children.map((child, i) => [`Body ${i + 1}`, child.path])),
        attributes: { ...attributes, ...transformAttribute(movedWorld, parentWorld) },
      },
      ...children,
    );
  }

  private transformOf(product: IfcxProduct | ProductKey | undefined): Transform {
    return this.transforms.get(product) ?? IDENTITY;
  }

  private pathOf(product: ProductKey): string {
    return typeof product === 'number' ? this.productWithId(product).path : (uuidOf(product) ?? product);
  }

  private productWithId(expressId: number): IfcxProduct {
    const product = this.products.get(expressId);
    if (!product) throw new Error(`The model has no product #${expressId}.`);
    return product;
  }

  /** Gives a product of the model, or the original of a copy. */
  private productOrOriginal(product: ProductKey): IfcxProduct | undefined {
    if (typeof product === 'number') return this.products.get(product);
    const copy = this.edits.copies.find(({ globalId }) => globalId === product);
    return copy && this.products.get(copy.original);
  }
}
