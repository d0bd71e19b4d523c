import { authorAndTimeCells } from '../../../formats/record-cells';
import type { CsvCell } from '../../../formats/write-csv';
import type { Workspace } from '../../../interaction/workspace';
import { splitKey } from '../../../review/element-keys';
import { describeEdit } from './describe-edit';

const HEADINGS = ['GlobalId', 'Name', 'Type', 'Model', 'Change', 'Author', 'Time (UTC)'];

/** Gives a row for each element of each edit. */
export function changesTable({ review, settings }: Pick<Workspace, 'review' | 'settings'>): CsvCell[][] {
  const { revision } = review;
  const rows = revision.edits.flatMap((edit) => {
    const { text } = describeEdit(edit, settings.units.value);
    return edit.elements.map((key) => {
      const [, globalId] = splitKey(key);
      const element = revision.find(key);
      const name = element && revision.nameOf(element);
      return [globalId, name, element?.className, element?.model.fileName, text, ...authorAndTimeCells(edit)];
    });
  });
  return [HEADINGS, ...rows];
}
