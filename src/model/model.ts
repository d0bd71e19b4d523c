import type { Axes } from '../geometry/math/axes';
import { type Box, EMPTY_BOX, unionOfBoxes } from '../geometry/math/box';
import { itemAt } from '../geometry/math/lists';
import type { Ray, RayTolerance } from '../geometry/math/ray';
import type { Vec3 } from '../geometry/math/vector';
import { Bvh } from '../geometry/mesh/bvh';
import { type Body, transformBody } from '../ifc/body';
import type { Outline } from '../ifc/outline';
import { BatchReader, type PreparedBatch } from '../ifc/prepared/batch';
import type { LoadReport } from '../ifc/prepared/prepared-model';
import type { Product } from '../ifc/product';
import { type ProductRole, roleOf } from '../ifc/product-classes';
import type { IfcSchema } from '../ifc/schemas/schema';
import { federationPlacement, type Georeference } from './federation';

/** A point on a floor may lie this far below its storey through rounding, in metres. */
const FLOOR_TOLERANCE = 0.005;
/** Storeys of one name in different models are the same storey if they are this close, in metres. */
const SAME_STOREY_TOLERANCE = 0.01;

/** One IfcProduct of a model, such as a wall, a space or a storey. Its body arrives while the model loads. */
export interface Element extends Omit<Product, 'parent' | 'carries'> {
  readonly model: LoadedModel;
  readonly role: ProductRole;
  /** Set for an element that the review adds. Only the review then knows its body, placement and relations. */
  readonly isAdded?: boolean;
  parent: Element | undefined;
  readonly children: Element[];
  /** What moves with this element: the openings that void it, the elements that fill it, its parts and its ports. */
  readonly dependents: Element[];
  /** The elements that have this one as a dependent. */
  readonly hosts: Element[];
  body: Body | undefined;
  /** The box is empty while there is no body. */
  box: Box;
}

export interface Storey {
  readonly element: Element;
  readonly elevation: number;
}

export const modelKey = (sha256: string): string => sha256.slice(0, 16);

/** One file as it was loaded. A review never changes it. */
export class LoadedModel {
  readonly schema: IfcSchema | 'IFC5';
  readonly format: Outline['format'];
  readonly elements: readonly Element[];
  /** The lowest storey comes first. */
  readonly storeys: readonly Storey[];
  /** The physical elements whose bodies have arrived. */
  readonly solids: Element[] = [];
  /** Where its own axes lie among those of the first model, if that is anywhere else. */
  readonly placement: Axes | undefined;
  readonly georeference: Georeference;
  readonly projectId: string;
  readonly metresPerUnit: number;
  readonly storedMarkups: Outline['markups'];
  readonly drawingFacts: Outline['drawingFacts'];
  box: Box = EMPTY_BOX;
  /** Set when all bodies have arrived. */
  report: LoadReport | undefined;
  private readonly batchReader = new BatchReader();
  private readonly byExpressId = new Map<number, Element>();
  private readonly byId = new Map<string, Element>();
  private readonly outlineWarnings: readonly string[];
  private bvh: Bvh | undefined;

  /**
   * @param first the model in whose coordinates this one is shown
   * @param key what a review's records call this model. Every version of a model has the key of its first
   */
  constructor(
    readonly fileName: string,
    readonly sha256: string,
    outline: Outline,
    first?: LoadedModel,
    readonly key = modelKey(sha256),
  ) {
    this.georeference = { mapAxes: outline.mapAxes, location: outline.location };
    this.placement = first && federationPlacement(outline, first.georeference);
    this.schema = outline.format === 'IFCX' ? 'IFC5' : outline.schema;
    this.format = outline.format;
    this.projectId = outline.projectId;
    this.metresPerUnit = outline.metresPerUnit;
    this.storedMarkups = outline.markups;
    this.drawingFacts = outline.drawingFacts;
    this.outlineWarnings = outline.warnings;
    this.elements = outline.products.map((product) => this.addElement(product));
    for (const product of outline.products) this.linkRelations(product);
    this.storeys = this.elements
      .flatMap((element) =>
        element.elevation === undefined ? [] : [{ element, elevation: element.elevation }],
      )
      .sort((a, b) => a.elevation - b.elevation);
  }

  find(id: string): Element | undefined {
    return this.byId.get(id);
  }

  findByExpressId(expressId: number): Element | undefined {
    return this.byExpressId.get(expressId);
  }

  /** Returns the elements whose bodies the batch holds. */
  addBatch(batch: PreparedBatch): Element[] {
    return this.addBodies(this.batchReader.bodiesIn(batch));
  }

  /** An element keeps the first body that it gets. */
  addBodies(bodies: readonly Body[]): Element[] {
    const elements: Element[] = [];
    for (const body of bodies) {
      const element = this.byExpressId.get(body.expressId);
      if (!element || element.body) continue;
      element.body = this.placement ? transformBody(body, this.placement) : body;
      element.box = element.body.box;
      elements.push(element);
    }
    const solids = elements.filter((element) => element.role === 'physical');
    for (const solid of solids) this.solids.push(solid);
    this.box = unionOfBoxes([this.box, ...solids.map((solid) => solid.box)]);
    this.bvh = undefined;
    return elements;
  }

  /** Visits the solids whose boxes, as loaded, are near a ray. `visit` returns how far to go on looking. */
  solidsAlongRay(ray: Ray, tolerance: RayTolerance, limit: number, visit: (solid: Element) => number): void {
    this.bvh ??= buildBvh(this.solids);
    this.bvh.alongRay(ray, tolerance, limit, (index) => visit(itemAt(this.solids, index)));
  }

  /** Gives the solids whose boxes, as loaded, may overlap the given one. */
  solidsInBox(box: Box): Element[] {
    this.bvh ??= buildBvh(this.solids);
    return this.bvh.inBox(box).map((index) => itemAt(this.solids, index));
  }

  /** Gives the solids whose boxes, as loaded, are wanted. The nearest to a point comes first. */
  *solidsNearestFirst(
    point: Vec3,
    isWanted: (box: Box) => boolean,
  ): Generator<{ solid: Element; distance: number }> {
    this.bvh ??= buildBvh(this.solids);
    for (const { item, distance } of this.bvh.nearestFirst(point, isWanted))
      yield { solid: itemAt(this.solids, item), distance };
  }

  /** Gives the storey that a height falls in, or the lowest storey for a height below them all. */
  storeyAt(height: number): Storey | undefined {
    return this.storeys.findLast((storey) => storey.elevation <= height + FLOOR_TOLERANCE) ?? this.storeys[0];
  }

  /** The elements that the file gives a body, but that have none here. The list is complete once the model has loaded. */
  get missingElements(): { element: Element; cause: string }[] {
    return (this.report?.leftOver ?? [])
      .map(({ expressId, cause }) => ({ element: this.knownElement(expressId), cause }))
      .filter(({ element }) => !element.body);
  }

  /** What was odd about the file, apart from missing elements. */
  get fileWarnings(): string[] {
    return [...this.outlineWarnings, ...(this.report?.warnings ?? [])];
  }

  get warnings(): string[] {
    const missing = this.missingElements.map(
      ({ element, cause }) => `${element.className} ${element.id} is missing: ${cause}.`,
    );
    return [...this.fileWarnings, ...missing];
  }

  private addElement(product: Product): Element {
    const { expressId, id, className, elevation } = product;
    // Each field is named, because spreading a hundred thousand records takes many times as long.
    const element: Element = {
      expressId,
      id,
      globalId: product.globalId,
      className,
      name: product.name,
      longName: product.longName,
      typeId: product.typeId,
      hasShape: product.hasShape,
      hasBody: product.hasBody,
      elevation: elevation === undefined ? undefined : elevation + (this.placement?.origin[2] ?? 0),
      model: this,
      role: roleOf(className),
      parent: undefined,
      children: [],
      dependents: [],
      hosts: [],
      body: undefined,
      box: EMPTY_BOX,
    };
    this.byExpressId.set(expressId, element);
    this.byId.set(id, element);
    return element;
  }

  private linkRelations(product: Product): void {
    const element = this.knownElement(product.expressId);
    element.parent = product.parent === undefined ? undefined : this.byExpressId.get(product.parent);
    element.parent?.children.push(element);
    for (const expressId of product.carries) {
      const dependent = this.byExpressId.get(expressId);
      if (!dependent) continue;
      element.dependents.push(dependent);
      dependent.hosts.push(element);
    }
  }

  /** Gives the element for a number that came from this model's own outline or report. */
  private knownElement(expressId: number): Element {
    const element = this.byExpressId.get(expressId);
    if (!element) throw new RangeError(`The model has no product #${expressId}.`);
    return element;
  }
}

function buildBvh(solids: readonly Element[]): Bvh {
  const boxes = new Float64Array(solids.length * 6);
  solids.forEach(({ box }, index) => {
    boxes.set(box.min, index * 6);
    boxes.set(box.max, index * 6 + 3);
  });
  return new Bvh(boxes);
}

/** Lists the highest storey first. A storey that several models of one building repeat is listed once. */
export function storeysOf(models: readonly LoadedModel[]): Storey[] {
  const all = models.flatMap(({ storeys }) => storeys);
  return all
    .filter((storey, index) => !all.slice(0, index).some((earlier) => isRepeatOf(earlier, storey)))
    .sort((a, b) => b.elevation - a.elevation);
}

const isRepeatOf = (a: Storey, b: Storey): boolean =>
  a.element.model !== b.element.model &&
  a.element.name === b.element.name &&
  Math.abs(a.elevation - b.elevation) < SAME_STOREY_TOLERANCE;
