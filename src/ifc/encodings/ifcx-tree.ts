import { type ComposedNode, composeIfcx, type IfcxFile } from '@ifc-lite/ifcx';
import * as z from 'zod/mini';
import { axesOutOf } from '../../geometry/math/axes';
import { determinant, IDENTITY, type Transform } from '../../geometry/math/transform';
import type { Vec3 } from '../../geometry/math/vector';
import type { Rgba } from '../body';
import { derivedGlobalId, globalIdOf } from '../global-id';
import { InputError } from '../input-error';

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

const links = z.optional(z.record(z.string(), z.nullable(z.string())));
const ifcxFile = z.object({
  header: z.object({ id: z.optional(z.string()), ifcxVersion: z.optional(z.string()) }),
  imports: z.optional(z.array(z.object({ uri: z.string() }))),
  data: z.array(
    z.object({
      path: z.string(),
      children: links,
      inherits: links,
      attributes: z.optional(z.record(z.string(), z.unknown())),
    }),
  ),
});
export type IfcxNode = z.infer<typeof ifcxFile>['data'][number];

const triple = z.tuple([z.number(), z.number(), z.number()]);
const matrix = z.object({ transform: z.array(z.array(z.number()).check(z.length(4))).check(z.length(4)) });
const coded = z.object({ code: z.string() });
export const codeIn = (value: unknown): string | undefined => coded.safeParse(value).data?.code;

/** Other representations than the body, as converters name them. */
const NO_BODY = /^(Axis|Basis|Directrix|FootPrint|Box|Reference|Clearance|Void)\b/;
const DEEPEST = 200;
const MOST_NODES = 3_000_000;

export interface IfcxPart {
  /** Not yet checked. */
  readonly mesh: unknown;
  readonly world: Transform;
  readonly color: Rgba | undefined;
}

/** A node that has a class, at one place in the tree. */
export interface IfcxProduct {
  /** What a layer calls it, and the node that has it as a child, under which name. */
  readonly address: string;
  readonly holder: { readonly address: string; readonly name: string; readonly world: Transform } | undefined;
  readonly parent: IfcxProduct | undefined;
  readonly globalId: string;
  readonly className: string;
  readonly attributes: ReadonlyMap<string, unknown>;
  /** The node that it inherits a name or a class from. */
  readonly type: ComposedNode | undefined;
  readonly world: Transform;
  readonly parts: IfcxPart[];
}

export interface IfcxTree {
  readonly header: z.infer<typeof ifcxFile>['header'];
  readonly imports: readonly string[];
  /** Each after its parent. */
  readonly products: readonly IfcxProduct[];
}

function localOf(attributes: ReadonlyMap<string, unknown>): Transform {
  const [x, y, z, origin] = (
    matrix.safeParse(attributes.get(ATTRIBUTES.transform)).data?.transform ?? []
  ).map(([a, b, c]): Vec3 => [a!, b!, c!]);
  return origin ? { origin, x: x!, y: y!, z: z! } : IDENTITY;
}

function colorOf(attributes: ReadonlyMap<string, unknown>): Rgba | undefined {
  const rgb = triple.safeParse(attributes.get(ATTRIBUTES.color)).data;
  const opacity = attributes.get(ATTRIBUTES.opacity);
  return rgb && [...rgb, typeof opacity === 'number' ? opacity : 1];
}

/** Composes a file's layers, and finds its products with their meshes. */
export function readIfcxTree(json: unknown): IfcxTree {
  const { data: file, error } = ifcxFile.safeParse(json);
  if (!file) throw new InputError(`the IFCX is damaged at ${error.issues[0]!.path.join('.')}`);
  const composed = composeIfcx(file as IfcxFile);
  const used = new Set<string | null>();
  const own = new Set<string>();
  const types = new Map<string, ComposedNode>();
  for (const { path, children = {}, inherits = {} } of file.data) {
    for (const other of Object.values(children)) {
      own.add(`${path} ${other}`);
      used.add(other);
    }
    for (const other of Object.values(inherits)) {
      const node = composed.get(other ?? '');
      used.add(other);
      if (node?.attributes.has(ATTRIBUTES.class) || node?.attributes.has(ATTRIBUTES.name))
        types.set(path, node);
    }
  }

  const products = [] as IfcxProduct[];
  const placed = new Set<string>();
  let visits = 0;
  function visit(
    node: ComposedNode,
    holder: IfcxProduct['holder'],
    parent: IfcxProduct | undefined,
    inherited: Rgba | undefined,
    depth: number,
  ): void {
    if (depth > DEEPEST || ++visits > MOST_NODES)
      throw new InputError('its nodes hold each other in a circle, or are too many');
    // A child that is inherited, or used twice, is told apart by where it is.
    const within = holder ? `${holder.address}/${holder.name}` : node.path;
    const isItself = !holder || (own.has(`${holder.address} ${node.path}`) && !placed.has(node.path));
    const address = isItself ? node.path : within;
    const override = composed.get(within);
    const attributes = override ? new Map([...node.attributes, ...override.attributes]) : node.attributes;
    const visibility = attributes.get('usd::usdgeom::visibility') as { visibility?: unknown } | undefined;
    const world = axesOutOf(holder?.world ?? IDENTITY, localOf(attributes));
    const className = codeIn(attributes.get(ATTRIBUTES.class));
    if (
      visibility?.visibility === 'invisible' ||
      attributes.has('bsi::ifc::spaceBoundary') ||
      !(Math.abs(determinant(world)) > 1e-18)
    )
      return;
    const color = colorOf(attributes) ?? (className ? undefined : inherited);
    const mesh = attributes.get(ATTRIBUTES.mesh);
    placed.add(node.path);
    let product = parent;
    if (className ?? (mesh && (!parent || parent.className === 'IfcProject'))) {
      const globalId = isItself ? globalIdOf(node.path) : derivedGlobalId(within);
      products.push(
        (product = {
          address,
          holder,
          parent,
          globalId,
          className: className ?? '',
          attributes,
          type: types.get(node.path),
          world,
          parts: [],
        }),
      );
    }
    if (mesh) product!.parts.push({ mesh, world, color });
    const removed = gone.get(within) ?? [];
    for (const [name, child] of new Map([...node.children, ...(override?.children ?? [])]))
      if (!removed.includes(name) && (child.attributes.has(ATTRIBUTES.class) || !NO_BODY.test(name)))
        visit(child, { address, name, world }, product, color, depth + 1);
  }
  const gone = new Map(
    file.data
      .filter(({ path }) => path.includes('/'))
      .map(({ path, children = {} }) => [
        path,
        Object.keys(children).filter((name) => children[name] === null),
      ]),
  );
  const isOverride = (path: string) => path.includes('/') && composed.has(path.split('/')[0]!);
  const roots = [...composed.values()].filter(({ path }) => !used.has(path) && !isOverride(path));
  // A type that nothing uses is a root too, but no part of the building.
  const holdsProject = ({ attributes, children }: ComposedNode) =>
    [attributes, ...[...children.values()].map((child) => child.attributes)].some(
      (each) => codeIn(each.get(ATTRIBUTES.class)) === 'IfcProject',
    );
  for (const root of roots.some(holdsProject) ? roots.filter(holdsProject) : roots)
    visit(root, undefined, undefined, undefined, 0);
  return { header: file.header, imports: (file.imports ?? []).map(({ uri }) => uri), products };
}
