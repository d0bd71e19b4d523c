import * as z from 'zod/mini';
import type { CommandDefinition } from './commands';
import { LONGEST_NAME, LONGEST_NOTE } from './values';

export const EXPECTS_POINT = 'three finite numbers, [x, y, z] in metres';
export const EXPECTS_SIZE = 'a length from 0.001 to 10000 metres';
export const EXPECTS_NAME = `text of 1 to ${LONGEST_NAME} characters`;

export const expectsOneOf = (choices: readonly string[]): string => `one of ${choices.join(', ')}`;

const COMMON_EXPECTATIONS: Readonly<Record<string, string>> = {
  id: 'the id of a record',
  ids: 'a list of at least one GlobalId',
  name: EXPECTS_NAME,
  text: `text of 1 to ${LONGEST_NOTE} characters`,
  color: 'a colour such as "#e8833a"',
  degrees: 'a finite number',
  points: 'a list of points',
  size: 'three lengths, each from 0.001 to 10000 metres',
  width: EXPECTS_SIZE,
  height: EXPECTS_SIZE,
  isOff: 'true or false',
};

/** Says which field of a command is wrong, and what it must be. */
export function describeInvalidField({ expected = {} }: CommandDefinition, issue: z.core.$ZodIssue): string {
  if (issue.code === 'unrecognized_keys') return `it has no field ${JSON.stringify(issue.keys[0])}`;
  const field = String(issue.path.findLast((step) => typeof step === 'string'));
  const withinParent = expected[`${String(issue.path[0])}.*`];
  return `"${field}" must be ${expected[field] ?? COMMON_EXPECTATIONS[field] ?? withinParent ?? EXPECTS_POINT}`;
}
