export type CsvCell = string | number | undefined;

/** A spreadsheet takes a cell that starts like this for a formula, also after blanks and in its full-width form. */
const FORMULA_START = /^(?=[\s"]*[=+\-@＝＋－＠]|[\t\r])/;
/** A spreadsheet that is set to another separator starts a cell there, and takes no notice of our quotes. */
const FORMULA_AFTER_SEPARATOR = /([,;\t\r\n])(?=[\s"]*(?:[=+@＝＋＠]|[-－](?![\d.]+(?:\s|$))))/g;
const BYTE_ORDER_MARK = '\uFEFF';

const usesDecimalComma = () => (1.5).toLocaleString().includes(',');

/** Writes CSV as Excel reads it in this person's region: with a byte order mark, and with semicolons where a comma marks decimals. */
export function writeCsv(
  rows: readonly (readonly CsvCell[])[],
  hasDecimalComma = usesDecimalComma(),
): Uint8Array<ArrayBuffer> {
  const separator = hasDecimalComma ? ';' : ',';
  const decimalMark = hasDecimalComma ? ',' : '.';
  const lines = rows.map((row) => row.map((cell) => formatCell(cell, decimalMark)).join(separator));
  return new TextEncoder().encode(BYTE_ORDER_MARK + lines.map((line) => `${line}\r\n`).join(''));
}

function formatCell(cell: CsvCell, decimalMark: string): string {
  if (typeof cell === 'number') return String(Number(cell.toFixed(6))).replace('.', decimalMark);
  if (!cell) return '';
  const withoutFormulas = cell.replace(FORMULA_START, "'").replace(FORMULA_AFTER_SEPARATOR, "$1'");
  return `"${withoutFormulas.replaceAll('"', '""')}"`;
}
