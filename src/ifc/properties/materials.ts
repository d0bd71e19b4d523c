import type { EntityReader, ParsedEntity } from './entity-reader';
import type { Property } from './property-group';

/** A usage, set or list leads to its materials through these attributes. */
const MEMBER_ATTRIBUTES = [
  'ForLayerSet',
  'ForProfileSet',
  'MaterialLayers',
  'MaterialProfiles',
  'MaterialConstituents',
  'Materials',
];

const DEEPEST_NESTING = 3;

/** Gives one row for each material, layer, profile or constituent under any kind of material definition. */
export function materialRows(reader: EntityReader, definition: ParsedEntity, depth = 0): Property[] {
  const members =
    depth < DEEPEST_NESTING ? MEMBER_ATTRIBUTES.flatMap((name) => reader.follow(definition[name])) : [];
  if (members.length > 0) return members.flatMap((member) => materialRows(reader, member, depth + 1));
  if (reader.className(definition) === 'IfcMaterial') {
    return [{ name: 'Material', value: reader.text(definition.Name) }];
  }
  const material = reader.text(reader.follow(definition.Material)[0]?.Name) || 'No material';
  const thickness = reader.text(definition.LayerThickness);
  if (thickness) return [{ name: material, value: thickness }];
  const profile = reader.text(reader.follow(definition.Profile)[0]?.ProfileName);
  return [{ name: profile || reader.text(definition.Name) || 'Material', value: material }];
}
