import { getDocument, OPS } from 'pdfjs-dist/legacy/build/pdf.mjs';

/** Each page as PDF.js reads it: its size in millimetres, its text, how many pictures it has, and how far its lines reach. */
export async function readPdf(bytes) {
  const pdf = await getDocument({ data: new Uint8Array(bytes), verbosity: 0 }).promise;
  const pages = [];
  for (let number = 1; number <= pdf.numPages; number++) {
    const page = await pdf.getPage(number);
    const { items } = await page.getTextContent();
    const { fnArray, argsArray } = await page.getOperatorList();
    const count = (operator) => fnArray.filter((each) => each === operator).length;
    const bounds = argsArray.filter((_, i) => fnArray[i] === OPS.constructPath).map((parts) => parts[2]);
    const reach = (axis) =>
      Math.max(...bounds.map((box) => box[axis + 2])) - Math.min(...bounds.map((box) => box[axis]));
    pages.push({
      size: page.view.slice(2).map((points) => Math.round((points * 25.4) / 72)),
      text: items.map(({ str, hasEOL }) => str + (hasEOL ? '\n' : '')).join(''),
      pictures: count(OPS.paintImageXObject),
      extent: [0, 1].map((axis) => (reach(axis) * 25.4) / 72),
    });
  }
  return pages;
}
