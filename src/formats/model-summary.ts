import type { Vec3 } from '../geometry/math/vector';
import { storeyOf } from '../model/element';
import type { LoadedModel } from '../model/model';

export interface ModelSummary {
  readonly schema: string;
  readonly storeys: { name: string; elevation: number }[];
  readonly elements: {
    globalId: string;
    type: string;
    name: string;
    storey: string | null;
    min: Vec3;
    max: Vec3;
  }[];
  readonly warnings: string[];
}

/** Adding zero turns -0 into 0. */
const roundToMicrometre = (value: number) => Math.round(value * 1e6) / 1e6 + 0;
const roundPoint = ([x, y, z]: Vec3): Vec3 => [
  roundToMicrometre(x),
  roundToMicrometre(y),
  roundToMicrometre(z),
];

/** Gives what `sitewalk inspect --json` prints. */
export function summarise(model: LoadedModel): ModelSummary {
  return {
    schema: model.schema,
    storeys: model.storeys.map(({ element, elevation }) => ({
      name: element.name,
      elevation: roundToMicrometre(elevation),
    })),
    elements: model.solids
      .toSorted((a, b) => a.expressId - b.expressId)
      .map((element) => ({
        globalId: element.id,
        type: element.className,
        name: element.name,
        storey: storeyOf(element)?.name ?? null,
        min: roundPoint(element.box.min),
        max: roundPoint(element.box.max),
      })),
    warnings: model.warnings,
  };
}
