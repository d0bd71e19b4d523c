import { authorAndTimeCells } from '../../formats/record-cells';
import type { CsvCell } from '../../formats/write-csv';
import type { Units } from '../../model/text/units';
import { type Markup, pointOf } from '../markup';
import * as MEASUREMENT_KINDS from './kinds';

/** The rows of the CSV file, with the heading first. */
export function measurementsTable(markups: readonly Markup[], units: Units): CsvCell[][] {
  const measurements = markups.map(({ record }) => record).filter((record) => record.type === 'measurement');
  const rows = measurements.map((measurement) => {
    const kind = MEASUREMENT_KINDS[measurement.kind];
    const [value, unit] = kind.csvValue(measurement) ?? [];
    const shown = kind.format(measurement, units).replaceAll('\n', ' / ');
    return [kind.label, value, unit, shown, ...pointOf(measurement, 0), ...authorAndTimeCells(measurement)];
  });
  return [['Kind', 'Value', 'Unit', 'As shown', 'X', 'Y', 'Z', 'Author', 'Time (UTC)'], ...rows];
}
