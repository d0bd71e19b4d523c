import { readingOf } from '../drawing/markup-pieces';
import type { Cell } from '../exchange/write-csv';
import { areaVector, degreesAt, gradientOf, pathLength } from '../geometry/measures';
import { length, UP } from '../geometry/vector';
import { METHODS } from '../interaction/tools/measure-kinds';
import type { Workspace } from '../interaction/workspace';
import { splitKey } from '../review/element-keys';
import type { Measurement } from '../review/markups';
import { recordsOfType, type ReviewRecord } from '../review/records';
import { describeEdit } from './changes-panel';

const stampOf = ({ author, created }: ReviewRecord): Cell[] => [
  author,
  new Date(created).toISOString().replace('T', ' ').slice(0, 19),
];

/** As one number that a spreadsheet can add up. A clearance gives the first of its two. */
function valueOf({ kind, points, normal = UP, volume }: Measurement): Cell[] {
  if (kind === 'angle') return [degreesAt(points[1]!, points[0]!, points[2]!), '°'];
  if (kind === 'area') return [length(areaVector(points)), 'm²'];
  if (kind === 'volume') return [volume, 'm³'];
  if (kind === 'level') return [points[0]![2], 'm'];
  if (kind === 'slope')
    return gradientOf(normal) < Infinity ? [100 * gradientOf(normal), '%'] : [undefined, undefined];
  return kind === 'coordinates'
    ? [undefined, undefined]
    : [pathLength(kind === 'clearance' ? points.slice(0, 2) : points), 'm'];
}

export const measurementsTable = ({ review, settings }: Workspace): Cell[][] => [
  ['Kind', 'Value', 'Unit', 'As shown', 'X', 'Y', 'Z', 'Author', 'Time (UTC)'],
  ...recordsOfType(review.records.value, 'measurement').map((each) => [
    METHODS[each.kind].label,
    ...valueOf(each),
    readingOf(each, settings.units.value).replaceAll('\n', ' / '),
    ...each.points[0]!,
    ...stampOf(each),
  ]),
];

/** A row for each element of each change. */
export const changesTable = ({ review: { revision }, settings }: Workspace): Cell[][] => [
  ['GlobalId', 'Name', 'Type', 'Model', 'Change', 'Author', 'Time (UTC)'],
  ...revision.edits.flatMap((edit) =>
    edit.elements.map((key) => {
      const element = revision.find(key);
      const what = describeEdit(edit, settings.units.value)[1];
      return [
        splitKey(key)[1],
        element && revision.nameOf(element),
        element?.className,
        element?.model.fileName,
        what,
        ...stampOf(edit),
      ];
    }),
  ),
];
