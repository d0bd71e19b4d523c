/** A carriage return, and then the code that erases the line. */
const RESTART_LINE = '\r\x1b[K';
const DEFAULT_COLUMNS = 80;

/** A name from a file must not be able to steer the terminal. */
export const withoutControlCharacters = (text: string): string => text.replace(/\p{Cc}/gu, ' ');

/** Prints a warning or a failure. Standard output is for results alone. */
export function printMessage(text: string): void {
  process.stderr.write(`sitewalk: ${text}\n`);
}

/** Writes over the last line of progress. Nothing is shown unless standard error is a terminal. */
export function showProgress(text: string): void {
  const { stderr } = process;
  if (!stderr.isTTY) return;
  const maxLength = (stderr.columns || DEFAULT_COLUMNS) - 1;
  stderr.write(RESTART_LINE + withoutControlCharacters(text).slice(0, maxLength));
}

export function showPercentage(label: string, fraction: number): void {
  showProgress(`${label}: ${Math.round(100 * fraction)}%`);
}

export function clearProgress(): void {
  showProgress('');
}
