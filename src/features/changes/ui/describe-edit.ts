import { formatValue } from '../../../ifc/properties/property-group';
import { formatDegrees, formatFactor, formatOffset } from '../../../model/text/format-quantity';
import type { Units } from '../../../model/text/units';
import type { Edit } from '../../../review/records';
import { type Icon, ICONS } from '../../../ui/icons';

export function describeEdit(edit: Edit, units: Units): [Icon, string] {
  switch (edit.type) {
    case 'move':
      return [ICONS.move, `Moved ${formatOffset(edit.by, units)}`];
    case 'rotate':
      return [
        ICONS.rotate,
        `Rotated ${formatDegrees(edit.degrees)}${edit.by ? `, moved ${formatOffset(edit.by, units)}` : ''}`,
      ];
    case 'scale':
      return [
        ICONS.scale,
        `Scaled ${(new Set(edit.factors).size === 1 ? [edit.factors[0]] : edit.factors).map(formatFactor).join(' ')}`,
      ];
    case 'mirror':
      return [ICONS.mirror, 'Mirrored'];
    case 'duplicate':
      return [ICONS.duplicate, 'Duplicated'];
    case 'delete':
      return [ICONS.remove, 'Deleted'];
    case 'rename':
      return [ICONS.edit, `Named ${edit.name}`];
    case 'property':
      return [ICONS.properties, `${edit.name} set to ${formatValue(edit.value)}`];
    case 'proposal':
      return [ICONS[edit.shape.kind], 'Proposed'];
    case 'reshape':
      return [ICONS[edit.shape.kind], 'Reshaped'];
    case 'paint':
      return [ICONS.tint, edit.color ? 'Coloured' : edit.opacity === 1 ? 'Made solid' : 'Made see-through'];
  }
}
