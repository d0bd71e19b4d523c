import { type ComposedNode, composeIfcx, type IfcxFile } from '@ifc-lite/ifcx';
import * as z from 'zod/mini';
import { axesFromLocal } from '../../geometry/math/axes';
import { itemAt } from '../../geometry/math/lists';
import { determinant, IDENTITY, type Transform } from '../../geometry/math/transform';
import { pointAt } from '../../geometry/math/vector';
import type { Rgba } from '../body';
import { derivedGlobalId, globalIdOf } from '../global-id';
import { InputError } from '../input-error';
import { isJsonObject } from './json';

export const ATTRIBUTES = {
  class: 'bsi::ifc::class',
  name: 'bsi::ifc::prop::Name',
  material: 'bsi::ifc::material',
  color: 'bsi::ifc::presentation::diffuseColor',
  opacity: 'bsi::ifc::presentation::opacity',
  transform: 'usd::xformop',
  mesh: 'usd::usdgeom::mesh',
  curves: 'usd::usdgeom::basiscurves',
  markup: 'sitewalk::markup',
} as const;

/** Maps names to the paths of other nodes. A null removes what a lower layer had under that name. */
const linksSchema = z.optional(z.record(z.string(), z.nullable(z.string())));
const nodeSchema = z.object({
  path: z.string(),
  children: linksSchema,
  inherits: linksSchema,
  attributes: z.optional(z.record(z.string(), z.unknown())),
});
const fileSchema = z.object({
  header: z.object({ id: z.optional(z.string()), ifcxVersion: z.optional(z.string()) }),
  imports: z.optional(z.array(z.object({ uri: z.string() }))),
  data: z.array(nodeSchema),
});
export type IfcxNode = z.infer<typeof nodeSchema>;

const rgbSchema = z.tuple([z.number(), z.number(), z.number()]);
const rowSchema = z.tuple([z.number(), z.number(), z.number(), z.number()]);
const matrixSchema = z.object({ transform: z.tuple([rowSchema, rowSchema, rowSchema, rowSchema]) });
const codedSchema = z.object({ code: z.string() });

/** Reads the code of a class, a material or another value that is taken from a dictionary. */
export const codeIn = (value: unknown): string | undefined => codedSchema.safeParse(value).data?.code;

/** Converters give these names to the child nodes that hold other representations than the body. */
const NON_BODY_NAMES = /^(Axis|Basis|Directrix|FootPrint|Box|Reference|Clearance|Void)\b/;
const DEEPEST_NODE = 200;
const MOST_NODES = 3_000_000;

export interface IfcxMesh {
  /** The value of the mesh attribute, not yet checked. */
  readonly mesh: unknown;
  readonly world: Transform;
  readonly color: Rgba | undefined;
}

/** The node that has another as a child. It need not be a product. */
interface IfcxParentNode {
  readonly path: string;
  /** The name under which it lists that child. */
  readonly childName: string;
  readonly world: Transform;
}

/** A node that has a class, at one place in the tree. */
export interface IfcxProduct {
  /** The path by which a layer addresses it. */
  readonly path: string;
  readonly parentNode: IfcxParentNode | undefined;
  /** The nearest product above it. */
  readonly parent: IfcxProduct | undefined;
  readonly globalId: string;
  readonly className: string;
  readonly attributes: ReadonlyMap<string, unknown>;
  /** The node that it inherits a name or a class from. */
  readonly type: ComposedNode | undefined;
  readonly world: Transform;
  readonly meshes: IfcxMesh[];
}

export interface IfcxTree {
  readonly header: z.infer<typeof fileSchema>['header'];
  readonly imports: readonly string[];
  /** Each comes after its parent. */
  readonly products: readonly IfcxProduct[];
}

/** What a node takes over from those above it. */
interface Ancestry {
  readonly parentNode?: IfcxParentNode;
  readonly product?: IfcxProduct | undefined;
  readonly color?: Rgba | undefined;
  readonly depth: number;
}

/** Composes a file's layers, and finds its products with their meshes. */
export function readIfcxTree(json: unknown): IfcxTree {
  const { data: file, error } = fileSchema.safeParse(json);
  if (!file) throw new InputError(`the IFCX is damaged at ${itemAt(error.issues, 0).path.join('.')}`);
  const products = new ProductCollector(file.data, composeIfcx(file as IfcxFile)).collect();
  return { header: file.header, imports: (file.imports ?? []).map(({ uri }) => uri), products };
}

/** Walks the composed nodes from their roots. */
class ProductCollector {
  private readonly products: IfcxProduct[] = [];
  /** The paths of all nodes that are a child of another, or are inherited from. */
  private readonly referenced = new Set<string | null>();
  /** Holds `parent child` for each child that its parent lists itself, and does not inherit. */
  private readonly directChildren = new Set<string>();
  private readonly typesByPath = new Map<string, ComposedNode>();
  /** For each nested path, the names of the children that a layer removes there. */
  private readonly removedChildren = new Map<string, string[]>();
  private readonly placedPaths = new Set<string>();
  private visitCount = 0;

  constructor(
    nodes: readonly IfcxNode[],
    private readonly composed: ReadonlyMap<string, ComposedNode>,
  ) {
    for (const node of nodes) this.indexLinks(node);
  }

  collect(): IfcxProduct[] {
    const roots = [...this.composed.values()].filter(
      ({ path }) => !this.referenced.has(path) && !this.isOverride(path),
    );
    // A type that nothing uses is a root too, but no part of the building.
    const projectRoots = roots.filter(holdsProject);
    for (const root of projectRoots.length > 0 ? projectRoots : roots) this.visit(root, { depth: 0 });
    return this.products;
  }

  private indexLinks({ path, children = {}, inherits = {} }: IfcxNode): void {
    for (const child of Object.values(children)) {
      this.directChildren.add(`${path} ${child}`);
      this.referenced.add(child);
    }
    for (const basePath of Object.values(inherits)) {
      this.referenced.add(basePath);
      const base = this.composed.get(basePath ?? '');
      if (base?.attributes.has(ATTRIBUTES.class) || base?.attributes.has(ATTRIBUTES.name))
        this.typesByPath.set(path, base);
    }
    if (path.includes('/')) {
      const removedNames = Object.keys(children).filter((name) => children[name] === null);
      this.removedChildren.set(path, removedNames);
    }
  }

  /** A path such as `wall/Body` overrides a node at one place under another node. */
  private isOverride(path: string): boolean {
    const slash = path.indexOf('/');
    return slash >= 0 && this.composed.has(path.slice(0, slash));
  }

  private visit(node: ComposedNode, ancestry: Ancestry): void {
    const { parentNode, product: parent, depth } = ancestry;
    this.visitCount++;
    if (depth > DEEPEST_NODE || this.visitCount > MOST_NODES)
      throw new InputError('its nodes hold each other in a circle, or are too many');
    // A child that is inherited, or used twice, is told apart by where it is.
    const nestedPath = parentNode ? `${parentNode.path}/${parentNode.childName}` : node.path;
    const usesOwnPath = !parentNode || this.isFirstDirectUse(node, parentNode);
    const path = usesOwnPath ? node.path : nestedPath;
    const override = this.composed.get(nestedPath);
    const attributes = override ? new Map([...node.attributes, ...override.attributes]) : node.attributes;
    const world = axesFromLocal(parentNode?.world ?? IDENTITY, localTransformOf(attributes));
    if (!isShown(attributes, world)) return;
    this.placedPaths.add(node.path);

    const className = codeIn(attributes.get(ATTRIBUTES.class));
    const color = colorOf(attributes) ?? (className ? undefined : ancestry.color);
    const mesh = attributes.get(ATTRIBUTES.mesh);
    // A mesh with no class becomes a product only if there is none above it to belong to.
    const isLooseMesh =
      className === undefined && Boolean(mesh) && (!parent || parent.className === 'IfcProject');
    let product = parent;
    if (className || isLooseMesh) {
      product = {
        path,
        parentNode,
        parent,
        globalId: usesOwnPath ? globalIdOf(node.path) : derivedGlobalId(nestedPath),
        className: className ?? '',
        attributes,
        type: this.typesByPath.get(node.path),
        world,
        meshes: [],
      };
      this.products.push(product);
    }
    if (mesh) {
      if (!product) throw new InputError(`the IFCX is damaged at ${path}`);
      product.meshes.push({ mesh, world, color });
    }

    const removed = this.removedChildren.get(nestedPath) ?? [];
    for (const [childName, child] of new Map([...node.children, ...(override?.children ?? [])])) {
      const isOtherRepresentation = !child.attributes.has(ATTRIBUTES.class) && NON_BODY_NAMES.test(childName);
      if (removed.includes(childName) || isOtherRepresentation) continue;
      this.visit(child, { parentNode: { path, childName, world }, product, color, depth: depth + 1 });
    }
  }

  private isFirstDirectUse({ path }: ComposedNode, parentNode: IfcxParentNode): boolean {
    return this.directChildren.has(`${parentNode.path} ${path}`) && !this.placedPaths.has(path);
  }
}

function holdsProject(node: ComposedNode): boolean {
  return [node, ...node.children.values()].some(
    ({ attributes }) => codeIn(attributes.get(ATTRIBUTES.class)) === 'IfcProject',
  );
}

/** Invisible nodes, space boundaries and nodes that are scaled to nothing are left out, with all under them. */
function isShown(attributes: ReadonlyMap<string, unknown>, world: Transform): boolean {
  const visibility = attributes.get('usd::usdgeom::visibility');
  if (isJsonObject(visibility) && visibility.visibility === 'invisible') return false;
  return !attributes.has('bsi::ifc::spaceBoundary') && Math.abs(determinant(world)) > 1e-18;
}

function localTransformOf(attributes: ReadonlyMap<string, unknown>): Transform {
  const rows = matrixSchema.safeParse(attributes.get(ATTRIBUTES.transform)).data?.transform;
  if (!rows) return IDENTITY;
  const [x, y, z, origin] = rows;
  return { origin: pointAt(origin, 0), x: pointAt(x, 0), y: pointAt(y, 0), z: pointAt(z, 0) };
}

function colorOf(attributes: ReadonlyMap<string, unknown>): Rgba | undefined {
  const rgb = rgbSchema.safeParse(attributes.get(ATTRIBUTES.color)).data;
  const opacity = attributes.get(ATTRIBUTES.opacity);
  return rgb && [...rgb, typeof opacity === 'number' ? opacity : 1];
}
