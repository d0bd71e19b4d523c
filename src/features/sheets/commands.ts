import { EXPECTS_NAME, expectsOneOf } from '../../review/command-errors';
import type { CommandsOf } from '../../review/commands';
import { upsertCommand } from '../drawings';
import { PAPERS, sheetFields } from './record';

export const sheetCommand = upsertCommand('sheet', sheetFields, {
  expected: { number: EXPECTS_NAME, paper: expectsOneOf(Object.keys(PAPERS)) },
});

declare module '../../review/commands' {
  interface CommandTypes {
    sheets: CommandsOf<[typeof sheetCommand]>;
  }
}
