import type { Axes } from '../../geometry/math/axes';
import type { Transform } from '../../geometry/math/transform';
import type { Vec2, Vec3 } from '../../geometry/math/vector';
import type { Solid } from '../../geometry/mesh/solid';
import type { Rgba } from '../body';
import type { PropertyValue } from '../properties/property-group';

/** The express id of a product in the source, or the GlobalId of one that the edits add. */
export type ProductKey = number | string;

/** Who made something, and when. */
export interface Provenance {
  readonly created: Date;
  readonly author?: string | undefined;
}

export interface NewCopy extends Provenance {
  readonly globalId: string;
  readonly original: number;
  /** The storey that contains it. An opening or a part of something has none. */
  readonly container: number | undefined;
  /** Pairs each product that carries the original, such as its wall or its assembly, with the one that carries the copy. */
  readonly carriers: readonly { readonly original: number; readonly now: ProductKey }[];
}

export type ProposalClass = 'IfcBuildingElementProxy' | 'IfcWall' | 'IfcPipeSegment' | 'IfcDuctSegment';

/** A new product that is made of parametric solids. Lengths are in metres. */
export interface NewProposal extends Provenance {
  readonly globalId: string;
  readonly className: ProposalClass;
  readonly name: string;
  readonly axes: Axes;
  /** They are placed within `axes`. */
  readonly solids: readonly Solid[];
  readonly color: Rgba;
  readonly container: number | undefined;
}

export interface ProductTransform<Key = number> {
  readonly product: Key;
  /** In metres, in project coordinates. */
  readonly transform: Transform;
  /** Where the product stood, in metres. Only a product that is placed on a grid needs this. */
  readonly axes?: Axes | undefined;
}

export interface PropertyEdit<Key = number> extends Provenance {
  readonly product: Key;
  readonly set: string;
  readonly name: string;
  /** A number is in the unit that the file has for it. */
  readonly value: PropertyValue;
}

export interface AnnotationText {
  readonly literal: string;
  readonly at: Vec3;
  readonly alignment: 'bottom-left' | 'bottom-middle';
  readonly right: Vec3;
  readonly normal: Vec3;
  readonly size: Vec2;
}

/** An annotation that has a camera is a drawing, by Bonsai's convention. Lengths are in metres. */
export interface DrawingCamera {
  readonly normal: Vec3;
  readonly right: Vec3;
  readonly width: number;
  readonly height: number;
  readonly depth: number;
  readonly scale: number;
  readonly targetView: string;
}

/** An IfcAnnotation to add. Lengths are in metres, and points are in project coordinates. */
export interface NewAnnotation extends Provenance {
  readonly globalId: string;
  /** The kind as Bonsai names it, such as DIMENSION or TEXT_LEADER. */
  readonly objectType: string;
  /** The GlobalId of the drawing that it is, or is on. */
  readonly group?: string;
  readonly camera?: DrawingCamera;
  readonly name: string;
  /** The geometry is written relative to this, which keeps its numbers small far from the project's origin. */
  readonly origin: Vec3;
  readonly curves: readonly (readonly Vec3[])[];
  readonly texts: readonly AnnotationText[];
  /** This is stored in a property, so that the review's record can be read back from the file. */
  readonly json: string;
  /** The storey or other spatial element that contains it. */
  readonly container: number | undefined;
}

/** All that an export changes in a file. It is plain data, so that it can be sent to a worker. */
export interface IfcEdits {
  readonly copies: readonly NewCopy[];
  readonly proposals: readonly NewProposal[];
  readonly deletions: readonly number[];
  readonly transforms: readonly ProductTransform<ProductKey>[];
  readonly names: readonly { readonly product: ProductKey; readonly name: string }[];
  readonly properties: readonly PropertyEdit<ProductKey>[];
  readonly annotations: readonly NewAnnotation[];
}

/** @param added the express ids of the products that the edits have added, by GlobalId */
export function expressIdOf(product: ProductKey, added: ReadonlyMap<string, number>): number {
  const expressId = typeof product === 'number' ? product : added.get(product);
  if (expressId === undefined) throw new Error(`The edits add no product ${product}.`);
  return expressId;
}
