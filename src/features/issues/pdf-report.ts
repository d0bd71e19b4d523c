import { type Fonts, PdfText, startPdf } from '../../formats/pdf/pdf-text';
import { fromBase64 } from '../../ifc/bytes';
import type { Picture } from '../../interaction/picture';
import { counted, dayOf } from '../../model/text/words';
import type { Revision } from '../../review/edits/revision';
import type { Records } from '../../review/records';
import { elementsFor } from '../views';
import { commentsOn, type Issue, viewsOf } from './records';

// In millimetres, on A4.
const LEFT = 20;
const WIDTH = 170;
const TOP = 22;
const BOTTOM = 275;
const TALLEST_PICTURE = 100;
const INK = '#1c2127';
const MUTED = '#5b6470';
const RULE = '#c9ced4';
const MOST_NAMED = 12;

export interface Report {
  readonly title: string;
  readonly issues: readonly Issue[];
  readonly records: Records;
  readonly revision: Revision;
}

/** A list of the issues, and then each on a page of its own with its pictures and comments. */
export function writeIssueReport(
  { title, issues, records, revision }: Report,
  loadFonts: Fonts,
): Uint8Array<ArrayBuffer> {
  const pdf = startPdf(loadFonts);
  const text = new PdfText(pdf, loadFonts.paint);
  let y = TOP;
  const makeRoom = (height: number) => {
    if (y + height > BOTTOM) y = (pdf.addPage(), TOP);
  };
  /** Texts side by side, each with its left edge and width. */
  const row = (
    cells: [text: string, x: number, width: number, color?: string][],
    size = 10,
    isBold = false,
  ) => {
    const columns = cells.map(([words, , width]) => text.wrap(words, width, size, isBold));
    for (let line = 0; columns.some((lines) => line < lines.length); line++) {
      makeRoom(size * 0.5);
      y += size * 0.5;
      cells.forEach(([, x, , color = INK], i) =>
        text.draw(columns[i]![line] ?? '', [LEFT + x, y], { size, isBold, color }),
      );
    }
  };
  const paragraph = (words: string, size = 10, isBold = false, color = INK) =>
    row([[words, 0, WIDTH, color]], size, isBold);
  const rule = () => {
    pdf
      .setDrawColor(RULE)
      .setLineWidth(0.15)
      .line(LEFT, y + 2, LEFT + WIDTH, y + 2);
    y += 2.5;
  };
  const picture = ({ data, format }: Picture) => {
    const bytes = fromBase64(data);
    try {
      const { width, height } = pdf.getImageProperties(bytes);
      const scale = Math.min(WIDTH / width, TALLEST_PICTURE / height);
      makeRoom(height * scale + 4);
      pdf.addImage(
        bytes,
        format === 'png' ? 'PNG' : 'JPEG',
        LEFT,
        y + 4,
        width * scale,
        height * scale,
        undefined,
        'FAST',
      );
      y += height * scale + 4;
    } catch {
      paragraph('Its picture could not be read.', 10, false, MUTED);
    }
  };

  paragraph('Issue report', 20, true);
  paragraph(
    `${title} · ${counted(issues.length, 'issue')} · ${dayOf(new Date().toISOString())}`,
    10,
    false,
    MUTED,
  );
  y += 6;
  const listRow = (cells: (string | undefined)[], isBold = false) => {
    const edges = [0, 9, 78, 101, 120, 149, WIDTH + 2];
    row(
      cells.map((cell = '', i) => [cell, edges[i]!, edges[i + 1]! - edges[i]! - 2]),
      9,
      isBold,
    );
    rule();
  };
  listRow(['No.', 'Title', 'Status', 'Priority', 'Assignee', 'Due'], true);
  issues.forEach((issue, i) =>
    listRow([`${i + 1}`, issue.title, issue.status, issue.priority, issue.assignee, dayOf(issue.due)]),
  );

  for (const [i, issue] of issues.entries()) {
    makeRoom(Infinity);
    paragraph(`${i + 1}  ${issue.title}`, 15, true);
    rule();
    const views = viewsOf(records, issue);
    const names = elementsFor(revision, views[0]?.selection).map((element) => revision.labelOf(element));
    const facts = {
      Type: issue.topicType,
      Status: issue.status,
      Priority: issue.priority,
      Assignee: issue.assignee,
      Due: dayOf(issue.due),
      Labels: issue.labels.join(', '),
      Raised: [dayOf(issue.date), issue.author].filter(Boolean).join(' by '),
      Elements:
        names.slice(0, MOST_NAMED).join('; ') +
        (names.length > MOST_NAMED ? `; and ${names.length - MOST_NAMED} more` : ''),
    };
    for (const [name, value] of Object.entries(facts))
      if (value)
        row([
          [name, 0, 26, MUTED],
          [value, 28, WIDTH - 28],
        ]);
    y += 2;
    if (issue.description) paragraph(issue.description);
    for (const { snapshot } of views) if (snapshot) picture(snapshot);
    for (const comment of commentsOn(records, issue).filter((each) => each.text.trim())) {
      y += 3;
      makeRoom(12);
      paragraph([comment.author, dayOf(comment.date)].filter(Boolean).join(' · '), 9, true, MUTED);
      paragraph(comment.text);
    }
  }
  for (let page = 1, pages = pdf.getNumberOfPages(); page <= pages; page++) {
    pdf.setPage(page);
    text.draw(`Page ${page} of ${pages}`, [LEFT, BOTTOM + 10], { size: 8, isBold: false, color: MUTED });
  }
  return new Uint8Array(pdf.output('arraybuffer'));
}
