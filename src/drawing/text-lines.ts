/** Breaks text into lines no wider than `width`, between words where it can. The last line may end in an ellipsis. */
export function wrapText(
  text: string,
  width: number,
  mostLines: number,
  measure: (text: string) => number,
): string[] {
  const lines: string[] = [];
  for (const paragraph of text.split(/\r?\n/)) {
    let line = '';
    for (const letter of paragraph) {
      if (line && letter !== ' ' && measure(line + letter) > width) {
        const split = line.lastIndexOf(' ') + 1 || line.length;
        lines.push(line.slice(0, split).trimEnd());
        line = line.slice(split);
      }
      if (lines.length > mostLines) break;
      line += letter;
    }
    lines.push(line);
  }
  if (lines.length <= mostLines) return lines;
  const last = Array.from(lines.slice(mostLines - 1, mostLines + 1).join(' '));
  while (last.length > 0 && measure(`${last.join('')}…`) > width) last.pop();
  return [...lines.slice(0, mostLines - 1), `${last.join('').trimEnd()}…`];
}
