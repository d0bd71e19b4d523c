import type { Axes } from '../geometry/math/axes';
import { type Box, EMPTY_BOX, unionOf } from '../geometry/math/box';
import type { Ray, Tolerance } from '../geometry/math/ray';
import { Bvh } from '../geometry/mesh/bvh';
import { type Body, transformBody } from '../ifc/body';
import type { Outline } from '../ifc/outline';
import { BatchReader, type PreparedBatch } from '../ifc/prepared/batch';
import type { LoadReport } from '../ifc/prepared/prepared-model';
import { roleOf } from '../ifc/product-classes';
import type { Schema } from '../ifc/source/parse-ifc-source';
import type { Element } from './element';
import { federationPlacement, type Georeference } from './federation';

export interface Storey {
  readonly element: Element;
  readonly elevation: number;
}

/** The highest first. Models of one building each have its storeys, and those count once. */
export const storeysOf = (models: readonly LoadedModel[]): Storey[] =>
  models
    .flatMap(({ storeys }) => storeys)
    .filter(
      ({ element, elevation }, index, all) =>
        !all
          .slice(0, index)
          .some(
            (other) =>
              other.element.model !== element.model &&
              other.element.name === element.name &&
              Math.abs(other.elevation - elevation) < 0.01,
          ),
    )
    .sort((a, b) => b.elevation - a.elevation);

/** One file as it was loaded. A review never changes it. */
export class LoadedModel {
  /** What a review's records call this model. */
  readonly key: string;
  readonly schema: Schema | 'IFC5';
  readonly format: Outline['format'];
  readonly elements: readonly Element[];
  /** From the lowest up. */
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
  private tree: Bvh | undefined;

  constructor(
    readonly fileName: string,
    readonly sha256: string,
    outline: Outline,
    first?: LoadedModel,
  ) {
    this.key = modelKey(sha256);
    this.georeference = { mapAxes: outline.mapAxes, location: outline.location };
    this.placement = first && federationPlacement(outline, first.georeference);
    this.schema = outline.format === 'IFCX' ? 'IFC5' : outline.schema;
    this.format = outline.format;
    this.projectId = outline.projectId;
    this.metresPerUnit = outline.metresPerUnit;
    this.storedMarkups = outline.markups;
    this.drawingFacts = outline.drawingFacts;
    this.outlineWarnings = outline.warnings;
    this.elements = outline.products.map(
      ({ expressId, id, globalId, className, name, longName, typeId, hasShape, hasBody, elevation }) => {
        // Spelled out, because spreading a hundred thousand records takes many times as long.
        const element: Element = {
          expressId,
          id,
          globalId,
          className,
          name,
          longName,
          typeId,
          hasShape,
          hasBody,
          elevation: elevation === undefined ? undefined : elevation + (this.placement?.origin[2] ?? 0),
          model: this,
          role: roleOf(className),
          parent: undefined,
          children: [],
          carries: [],
          carriers: [],
          body: undefined,
          box: EMPTY_BOX,
        };
        this.byExpressId.set(expressId, element);
        this.byId.set(id, element);
        return element;
      },
    );
    for (const { expressId, parent, carries } of outline.products) {
      const element = this.byExpressId.get(expressId)!;
      element.parent = parent === undefined ? undefined : this.byExpressId.get(parent);
      element.parent?.children.push(element);
      for (const carried of carries.flatMap((id) => this.byExpressId.get(id) ?? [])) {
        element.carries.push(carried);
        carried.carriers.push(element);
      }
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

  elementNumbered(expressId: number): Element | undefined {
    return this.byExpressId.get(expressId);
  }

  /** Returns the elements whose bodies the batch holds. */
  addBatch(batch: PreparedBatch): Element[] {
    return this.addBodies(this.batchReader.bodiesIn(batch));
  }

  /** An element keeps the first body that it gets. */
  addBodies(bodies: readonly Body[]): Element[] {
    const elements = bodies.flatMap((body) => {
      const element = this.byExpressId.get(body.expressId);
      if (!element || element.body) return [];
      element.body = this.placement ? transformBody(body, this.placement) : body;
      element.box = element.body.box;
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
    this.tree ??= treeOver(this.solids);
    this.tree.alongRay(ray, tolerance, limit, (item) => visit(this.solids[item]!));
  }

  /** The solids whose boxes, as loaded, may overlap the given one. */
  solidsInBox(box: Box): Element[] {
    this.tree ??= treeOver(this.solids);
    return this.tree.inBox(box).map((item) => this.solids[item]!);
  }

  /** The storey that a height falls in; the lowest for one below them all. */
  storeyAt(height: number): Storey | undefined {
    return this.storeys.findLast((storey) => storey.elevation <= height + FLOOR_SLACK) ?? this.storeys[0];
  }

  /** The elements that the file gives a body, but that have none here. Complete once the model has loaded. */
  get leftOver(): { element: Element; cause: string }[] {
    return (this.report?.leftOver ?? [])
      .map(({ expressId, cause }) => ({ element: this.byExpressId.get(expressId)!, cause }))
      .filter(({ element }) => !element.body);
  }

  /** What else was odd about the file. */
  get remarks(): string[] {
    return [...this.outlineWarnings, ...(this.report?.warnings ?? [])];
  }

  get warnings(): string[] {
    const missing = this.leftOver.map(
      ({ element, cause }) => `${element.className} ${element.id} is missing: ${cause}.`,
    );
    return [...this.remarks, ...missing];
  }
}

function treeOver(solids: readonly Element[]): Bvh {
  const boxes = new Float64Array(solids.length * 6);
  solids.forEach(({ box }, index) => {
    boxes.set(box.min, index * 6);
    boxes.set(box.max, index * 6 + 3);
  });
  return new Bvh(boxes);
}

/** A point on a floor may lie a rounding error below its storey. */
const FLOOR_SLACK = 0.005;

export const modelKey = (sha256: string): string => sha256.slice(0, 16);
