import { formatPropertyValue } from '../../../ifc/properties/property-group';
import { formatDegrees, formatFactor, formatOffset } from '../../../model/text/format-quantity';
import type { Units } from '../../../model/text/units';
import type { Edit, RecordOf } from '../../../review/records';
import { type Icon, ICONS } from '../../../ui/icons';
import { shapeIcon } from '../../proposals';

export function describeEdit(edit: Edit, units: Units): { icon: Icon; text: string } {
  switch (edit.type) {
    case 'move':
      return { icon: ICONS.move, text: `Moved ${formatOffset(edit.by, units)}` };
    case 'rotate':
      return { icon: ICONS.rotate, text: describeRotation(edit, units) };
    case 'scale':
      return { icon: ICONS.scale, text: describeScaling(edit) };
    case 'mirror':
      return { icon: ICONS.mirror, text: 'Mirrored' };
    case 'duplicate':
      return { icon: ICONS.duplicate, text: 'Duplicated' };
    case 'delete':
      return { icon: ICONS.remove, text: 'Deleted' };
    case 'rename':
      return { icon: ICONS.edit, text: `Named ${edit.name}` };
    case 'property':
      return { icon: ICONS.properties, text: `${edit.name} set to ${formatPropertyValue(edit.value)}` };
    case 'proposal':
      return { icon: ICONS[shapeIcon(edit.shape)], text: 'Proposed' };
    case 'reshape':
      return { icon: ICONS[shapeIcon(edit.shape)], text: 'Reshaped' };
    case 'paint':
      return { icon: ICONS.tint, text: describePaint(edit) };
  }
}

function describeRotation({ degrees, by }: RecordOf<'rotate'>, units: Units): string {
  const rotated = `Rotated ${formatDegrees(degrees)}`;
  return by ? `${rotated}, moved ${formatOffset(by, units)}` : rotated;
}

function describeScaling({ factors }: RecordOf<'scale'>): string {
  const isUniform = new Set(factors).size === 1;
  const shown = isUniform ? [factors[0]] : factors;
  return `Scaled ${shown.map(formatFactor).join(' ')}`;
}

function describePaint({ color, opacity }: RecordOf<'paint'>): string {
  if (color) return 'Coloured';
  return opacity === 1 ? 'Made solid' : 'Made see-through';
}
