import { type Axes, axesFromLocal, boxFromLocal } from '../geometry/math/axes';
import { type Box, moveBox, unionOfBoxes } from '../geometry/math/box';
import { isTranslation, orthonormalAxes, type Transform } from '../geometry/math/transform';
import type { PlacedShape } from '../geometry/mesh/shape';

/** sRGB and opacity, each from 0 to 1. */
export type Rgba = readonly [number, number, number, number];

/** A part of a product's body that has one colour, placed in project coordinates. */
export interface Fragment extends PlacedShape {
  readonly color: Rgba;
}

/** The tessellated geometry of one product. */
export interface Body {
  readonly expressId: number;
  readonly fragments: readonly Fragment[];
  readonly box: Box;
  /** The product's own origin and axes, if they could be worked out. */
  readonly axes: Axes | undefined;
}

/** Parses a colour that is written `#rrggbb`. */
export function rgba(hex: string, opacity = 1): Rgba {
  const channel = (at: number) => parseInt(hex.slice(at, at + 2), 16) / 255;
  return [channel(1), channel(3), channel(5), opacity];
}

/** Gives the body in other coordinates, or after an edit. */
export function transformBody(body: Body, transform: Transform): Body {
  const fragments = body.fragments.map((fragment) => ({
    ...fragment,
    axes: axesFromLocal(transform, fragment.axes),
  }));
  const box = isTranslation(transform)
    ? moveBox(body.box, transform.origin)
    : unionOfBoxes(fragments.map(({ axes, shape }) => boxFromLocal(axes, shape.positions, shape.box)));
  return { ...body, fragments, box, axes: body.axes && orthonormalAxes(axesFromLocal(transform, body.axes)) };
}
