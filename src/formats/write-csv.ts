export type CsvCell = string | number | undefined;

/** What a spreadsheet would work out, also after blanks and in its full-width form. */
const FORMULA = /^(?=[\s"]*[=+\-@＝＋－＠]|[\t\r])/;
/** A spreadsheet that is set to another separator starts a cell there, and takes no notice of our quotes. */
const FORMULA_FURTHER_ON = /([,;\t\r\n])(?=[\s"]*(?:[=+@＝＋＠]|[-－](?![\d.]+(?:\s|$))))/g;

const usesDecimalComma = () => (1.5).toLocaleString().includes(',');

/** As Excel reads it in this person's region: with a byte order mark, and with semicolons where a comma marks decimals. */
export function writeCsv(
  rows: readonly (readonly CsvCell[])[],
  hasDecimalComma = usesDecimalComma(),
): Uint8Array<ArrayBuffer> {
  function written(cell: CsvCell): string {
    if (typeof cell === 'number')
      return String(Number(cell.toFixed(6)) + 0).replace('.', hasDecimalComma ? ',' : '.');
    return cell
      ? `"${cell.replace(FORMULA, "'").replace(FORMULA_FURTHER_ON, "$1'").replaceAll('"', '""')}"`
      : '';
  }
  return new TextEncoder().encode(
    `\uFEFF${rows.map((row) => `${row.map(written).join(hasDecimalComma ? ';' : ',')}\r\n`).join('')}`,
  );
}
