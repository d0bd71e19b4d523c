import { getDocument, OPS } from 'pdfjs-dist/legacy/build/pdf.mjs';

/** Each page as PDF.js reads it: its size in millimetres, its text, and how many pictures and paths it draws. */
export async function readPdf(bytes) {
  const pdf = await getDocument({ data: new Uint8Array(bytes), verbosity: 0 }).promise;
  const pages = [];
  for (let number = 1; number <= pdf.numPages; number++) {
    const page = await pdf.getPage(number);
    const [{ items }, { fnArray }] = [await page.getTextContent(), await page.getOperatorList()];
    const count = (operator) => fnArray.filter((each) => each === operator).length;
    pages.push({
      size: page.view.slice(2).map((points) => Math.round((points * 25.4) / 72)),
      text: items.map(({ str, hasEOL }) => str + (hasEOL ? '\n' : '')).join(''),
      pictures: count(OPS.paintImageXObject),
      paths: count(OPS.constructPath),
    });
  }
  return pages;
}
