import { capitalised } from '../../../../model/text/words';
import { type Records, recordsOfType } from '../../../../review/records';
import { INK_COLORS } from '../../../markup';
import { BUILT_IN_BLOCK_NAMES } from '../../annotations/blocks';
import { SCALES, stylesIn } from '../../records';

type Choice<Value> = readonly [value: Value, label: string];

/** These are 1/4 inch and 1/8 inch to the foot. */
const IMPERIAL_SCALES = [48, 96];

const COLORS_BY_NAME = { Black: '#000000', Grey: '#6e6e6e', 'Pale grey': '#e4e4e4', ...INK_COLORS };

export const COLOR_CHOICES = Object.entries(COLORS_BY_NAME).map(([name, color]): Choice<string> => [
  color,
  name,
]);

/** Offers each word as it is, with a capital. */
export const wordChoices = <Word extends string>(words: readonly Word[]): Choice<Word>[] =>
  words.map((word) => [word, capitalised(word)]);

export function scaleChoices(current: number): Choice<number>[] {
  const scales = new Set([...SCALES, ...IMPERIAL_SCALES, current]);
  return [...scales].sort((a, b) => a - b).map((scale) => [scale, `1:${scale}`]);
}

export const styleChoices = (records: Records): Choice<string>[] =>
  stylesIn(records).map(({ id, name }) => [id, name]);

export const blockChoices = (records: Records): Choice<string>[] => [
  ...wordChoices(BUILT_IN_BLOCK_NAMES),
  ...recordsOfType(records, 'block').map(({ id, name }): Choice<string> => [id, name]),
];
