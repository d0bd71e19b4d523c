import type { Vec3 } from '../geometry/math/vector';
import { storeyOf } from '../model/element';
import type { LoadedModel } from '../model/model';

export interface Summary {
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

const toMicrometres = (value: number) => Math.round(value * 1e6) / 1e6 + 0;
const rounded = ([x, y, z]: Vec3): Vec3 => [toMicrometres(x), toMicrometres(y), toMicrometres(z)];

/** What `sitewalk inspect --json` prints. */
export function summarise(model: LoadedModel): Summary {
  return {
    schema: model.schema,
    storeys: model.storeys.map(({ element, elevation }) => ({
      name: element.name,
      elevation: toMicrometres(elevation),
    })),
    elements: model.solids
      .toSorted((a, b) => a.expressId - b.expressId)
      .map((element) => ({
        globalId: element.id,
        type: element.className,
        name: element.name,
        storey: storeyOf(element)?.name ?? null,
        min: rounded(element.box.min),
        max: rounded(element.box.max),
      })),
    warnings: model.warnings,
  };
}
