import type { Axes } from '../geometry/math/axes';
import { cross, normalize, UP, X_AXIS } from '../geometry/math/vector';
import {
  IfcMapConversion,
  IfcProjectedCRS,
  IfcProperty,
  IfcPropertySet,
  IfcPropertySingleValue,
  IfcRoot,
} from './schemas/attribute-indices';
import { follow } from './step/entity-instance';
import type { StepFile } from './step/step-file';
import { asIds, asNumber, asText } from './step/values';
import { metresPerUnit, readUnit } from './units';

/** These are in the order of IfcMapConversion's attributes. */
const PARAMETER_NAMES = ['Eastings', 'Northings', 'OrthogonalHeight', 'XAxisAbscissa', 'XAxisOrdinate'];

/**
 * Reads the project's axes on the map, in metres. The conversion's scale is left out: files use it for units, or
 * for a projection's few parts in ten thousand, and neither changes a building's true size.
 */
export function readMapAxes(step: StepFile): Axes | undefined {
  const conversion = step.instance(
    step.idsOfType('IfcMapConversion')[0] ?? step.idsOfType('IfcMapConversionScaled')[0],
  );
  const parameters = conversion
    ? conversion.values.slice(IfcMapConversion.Eastings, IfcMapConversion.XAxisOrdinate + 1).map(asNumber)
    : readConversionPropertySet(step);
  if (!parameters) return undefined;
  const targetCrs = follow(step, conversion, IfcMapConversion.TargetCRS);
  const mapUnit = follow(step, targetCrs, IfcProjectedCRS.MapUnit);
  const unit = readUnit(step, mapUnit)?.size ?? metresPerUnit(step);
  const [east = 0, north = 0, height = 0, abscissa = 1, ordinate = 0] = parameters;
  const x = abscissa === 0 && ordinate === 0 ? X_AXIS : normalize([abscissa, ordinate, 0]);
  return { origin: [east * unit, north * unit, height * unit], x, y: cross(UP, x), z: UP };
}

/** IFC2X3 has no IfcMapConversion, so by convention its parameters stand in a property set. */
function readConversionPropertySet(step: StepFile): (number | undefined)[] | undefined {
  const set = step.findInstance('IfcPropertySet', '_MapConversion');
  if (!set || !/^epset_mapconversion$/i.test(asText(set.values[IfcRoot.Name]))) return undefined;
  const properties = asIds(set.values[IfcPropertySet.HasProperties]).flatMap((id) => step.instance(id) ?? []);
  return PARAMETER_NAMES.map((name) => {
    const property = properties.find(({ values }) => asText(values[IfcProperty.Name]) === name);
    return asNumber(property?.values[IfcPropertySingleValue.NominalValue]);
  });
}
