import type { ReviewRecord } from '../review/records';
import type { CsvCell } from './write-csv';

/** Gives the cells that say who made a record and when, in UTC. */
export const authorAndTimeCells = ({ author, created }: ReviewRecord): CsvCell[] => [
  author,
  new Date(created).toISOString().replace('T', ' ').slice(0, 19),
];
