import type { ReviewRecord } from '../review/records';
import type { CsvCell } from './write-csv';

export const stampOf = ({ author, created }: ReviewRecord): CsvCell[] => [
  author,
  new Date(created).toISOString().replace('T', ' ').slice(0, 19),
];
