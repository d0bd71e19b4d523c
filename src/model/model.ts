import { EMPTY_BOX, moveBox, unionOf, type Box } from '../geometry/box';
import { Bvh } from '../geometry/bvh';
import type { Ray, Tolerance } from '../geometry/ray';
import type { Body } from '../ifc/body';
import type { Schema } from '../ifc/intake';
import type { Outline } from '../ifc/outline';
import { roleOf } from '../ifc/product-classes';
import type { Element } from './element';

export interface Storey {
  readonly element: Element;
  readonly elevation: number;
}

/** One file as it was loaded. A review never changes it. */
export class Model {
  /** What a review's records call this model. */
  readonly key: string;
  readonly schema: Schema;
  readonly projectName: string;
  readonly elements: readonly Element[];
  /** From the lowest up. */
  readonly storeys: readonly Storey[];
  /** The physical elements whose bodies have arrived. */
  readonly solids: Element[] = [];
  box: Box = EMPTY_BOX;
  private readonly byExpressId = new Map<number, Element>();
  private readonly byId = new Map<string, Element>();
  private readonly outlineWarnings: readonly string[];
  private tree: Bvh | undefined;

  constructor(
    readonly fileName: string,
    readonly sha256: string,
    outline: Outline,
  ) {
    this.key = modelKey(sha256);
    this.schema = outline.schema;
    this.projectName = outline.projectName;
    this.outlineWarnings = outline.warnings;
    this.elements = outline.products.map((product) => {
      const links = { parent: undefined, children: [], carries: [], body: undefined, box: EMPTY_BOX };
      const element: Element = { ...product, ...links, model: this, role: roleOf(product.className) };
      this.byExpressId.set(product.expressId, element);
      this.byId.set(product.id, element);
      return element;
    });
    for (const { expressId, parent, carries } of outline.products) {
      const element = this.byExpressId.get(expressId)!;
      element.parent = parent === undefined ? undefined : this.byExpressId.get(parent);
      element.parent?.children.push(element);
      for (const id of carries) if (this.byExpressId.has(id)) element.carries.push(this.byExpressId.get(id)!);
    }
    this.storeys = this.elements
      .flatMap((element) =>
        element.elevation === undefined ? [] : [{ element, elevation: element.elevation }],
      )
      .sort((a, b) => a.elevation - b.elevation);
  }

  find(id: string): Element | undefined {
    return this.byId.get(id);
  }

  /** Returns the elements that the bodies belong to. */
  addBodies(bodies: readonly Body[]): Element[] {
    const elements = bodies.flatMap((body) => {
      const element = this.byExpressId.get(body.expressId);
      if (!element || element.body) return [];
      element.body = body;
      element.box = unionOf(body.fragments.map(({ shape, origin }) => moveBox(shape.box, origin)));
      return [element];
    });
    const solids = elements.filter((element) => element.role === 'physical');
    for (const solid of solids) this.solids.push(solid);
    this.box = unionOf([this.box, ...solids.map((solid) => solid.box)]);
    this.tree = undefined;
    return elements;
  }

  /** Visits the solids whose boxes, as loaded, are near a ray. `visit` returns how far to go on looking. */
  solidsAlongRay(ray: Ray, tolerance: Tolerance, limit: number, visit: (solid: Element) => number): void {
    this.tree ??= new Bvh(Float64Array.from(this.solids.flatMap(({ box }) => [...box.min, ...box.max])));
    this.tree.alongRay(ray, tolerance, limit, (item) => visit(this.solids[item]!));
  }

  /** The storey that a height falls in; the lowest for one below them all. */
  storeyAt(height: number): Storey | undefined {
    return this.storeys.findLast((storey) => storey.elevation <= height + FLOOR_SLACK) ?? this.storeys[0];
  }

  /** Complete once the model has loaded. */
  get warnings(): string[] {
    const missing = this.elements.filter(
      ({ role, hasBody, body }) => role === 'physical' && hasBody && !body,
    );
    const notes = missing.map(
      ({ className, id }) => `${className} ${id} has a body that could not be meshed.`,
    );
    return [...this.outlineWarnings, ...notes];
  }
}

/** A point on a floor may lie a rounding error below its storey. */
const FLOOR_SLACK = 0.005;

export const modelKey = (sha256: string): string => sha256.slice(0, 16);
