import * as z from 'zod/mini';
import { itemAt } from '../../geometry/math/lists';
import { kindsIn } from '../../registry/kinds';
import { expectsOneOf } from '../../review/command-errors';
import type { IconName } from '../../ui/icons';
import * as SHAPE_KINDS from './kinds';
import type { PlacedSolids, ShapeBehaviour, ShapeKind } from './shape-kind';

export type ShapeKindName = keyof typeof SHAPE_KINDS;

/** What a reviewer can propose, in project coordinates. */
export type ProposedShape = z.infer<(typeof SHAPE_KINDS)[ShapeKindName]['schema']>;

/** The compiler checks here that each kind is exported under the name that its schema has for `kind`. */
const KINDS_BY_NAME: { readonly [Name in ShapeKindName]: ShapeKind<Extract<ProposedShape, { kind: Name }>> } =
  SHAPE_KINDS;

/** The names of the kinds, in the order of the menu. */
export const SHAPE_KIND_NAMES = kindsIn<ShapeKindName, { readonly order: number }>(KINDS_BY_NAME).map(
  ([name]) => name,
);

const schemas = SHAPE_KIND_NAMES.map((name) => KINDS_BY_NAME[name].schema);

// Zod takes only a list that is known not to be empty.
export const proposedShape = z.discriminatedUnion('kind', [itemAt(schemas, 0), ...schemas.slice(1)]);

/** What each field of any shape must be, for error messages. */
export const EXPECTS_SHAPE_FIELDS: Readonly<Record<string, string>> = {
  kind: expectsOneOf(SHAPE_KIND_NAMES),
  ...Object.fromEntries(SHAPE_KIND_NAMES.flatMap((name) => Object.entries(KINDS_BY_NAME[name].expected))),
};

/** The methods of the result must be given only shapes of that kind. */
export const shapeKind = (name: ShapeKindName): ShapeBehaviour<ProposedShape> => KINDS_BY_NAME[name];

/** Throws an InputError if the shape makes no solid. */
export const solidsOf = (shape: ProposedShape): PlacedSolids => shapeKind(shape.kind).solids(shape);

export const shapeIcon = (shape: ProposedShape): IconName => shapeKind(shape.kind).icon;
