import { stampOf } from '../../../formats/record-cells';
import type { CsvCell } from '../../../formats/write-csv';
import type { Workspace } from '../../../interaction/workspace';
import { splitKey } from '../../../review/element-keys';
import { describeEdit } from './describe-edit';

/** A row for each element of each change. */
export const changesTable = ({ review: { revision }, settings }: Workspace): CsvCell[][] => [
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
