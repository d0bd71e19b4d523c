import type { Axes } from '../geometry/math/axes';
import { cross, normalize, UP, X_AXIS } from '../geometry/math/vector';
import type { StepFile } from './step/step-file';
import { asId, asIds, asNumber, asText } from './step/values';
import { metresPerUnit, readUnit } from './units';

const PROPERTY_NAMES = ['Eastings', 'Northings', 'OrthogonalHeight', 'XAxisAbscissa', 'XAxisOrdinate'];

/**
 * The project's axes on the map, in metres. The conversion's scale is left out: files use it for units, or for
 * a projection's few parts in ten thousand, and neither changes a building's true size.
 */
export function readMapAxes(step: StepFile): Axes | undefined {
  const conversion = step.record(
    step.idsOfType('IfcMapConversion')[0] ?? step.idsOfType('IfcMapConversionScaled')[0],
  );
  const values = conversion ? conversion.values.slice(2, 7).map(asNumber) : fromPropertySet(step);
  if (!values) return undefined;
  const mapUnit = step.record(asId(step.record(asId(conversion?.values[1]))?.values[6]));
  const unit = readUnit(step, mapUnit)?.size ?? metresPerUnit(step);
  const [east = 0, north = 0, height = 0, abscissa = 1, ordinate = 0] = values;
  const x = abscissa === 0 && ordinate === 0 ? X_AXIS : normalize([abscissa, ordinate, 0]);
  return { origin: [east * unit, north * unit, height * unit], x, y: cross(UP, x), z: UP };
}

/** IFC2X3 has no such entity, so by convention the values stand in a property set. */
function fromPropertySet(step: StepFile): (number | undefined)[] | undefined {
  const set = step.findRecord('IfcPropertySet', '_MapConversion');
  if (!set || !/^epset_mapconversion$/i.test(asText(set.values[2]))) return undefined;
  const properties = asIds(set.values[4]).map((id) => step.record(id)?.values ?? []);
  return PROPERTY_NAMES.map((name) => asNumber(properties.find((values) => asText(values[0]) === name)?.[2]));
}
