/** One line that is written over, and only on a terminal. With no text it is cleared. */
export function showProgress(text = ''): void {
  const { stderr } = process;
  if (stderr.isTTY)
    stderr.write(`\r\x1b[K${text.replace(/\p{Cc}/gu, ' ').slice(0, (stderr.columns || 80) - 1)}`);
}
