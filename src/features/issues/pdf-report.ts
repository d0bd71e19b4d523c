import type { Fonts } from '../../formats/pdf/pdf-text';
import { dayOf, formatCount } from '../../model/text/words';
import type { Revision } from '../../review/edits/revision';
import type { Records } from '../../review/records';
import { findComponents, type SavedView } from '../views';
import type { Issue, IssueComment } from './records';
import { commentsOn, viewsOf } from './related-records';
import { MUTED_COLOUR, ReportLayout, TEXT_WIDTH } from './report-layout';

const MOST_NAMED_ELEMENTS = 12;

/** The columns of the list on the first page. In millimetres. */
const LIST_COLUMNS = [
  { heading: 'No.', x: 0, width: 7 },
  { heading: 'Title', x: 9, width: 67 },
  { heading: 'Status', x: 78, width: 21 },
  { heading: 'Priority', x: 101, width: 17 },
  { heading: 'Assignee', x: 120, width: 27 },
  { heading: 'Due', x: 149, width: 21 },
];

export interface IssueReport {
  readonly title: string;
  readonly issues: readonly Issue[];
  readonly records: Records;
  readonly revision: Revision;
}

/** Writes a list of the issues, and then each on a page of its own with its pictures and comments. */
export function writeIssueReport(report: IssueReport, fonts: Fonts): Uint8Array<ArrayBuffer> {
  const layout = new ReportLayout(fonts);
  writeTitle(layout, report);
  writeList(layout, report.issues);
  for (const [index, issue] of report.issues.entries()) writeIssuePage(layout, report, issue, index + 1);
  return layout.finish();
}

function writeTitle(layout: ReportLayout, { title, issues }: IssueReport): void {
  const today = dayOf(new Date().toISOString());
  layout.paragraph('Issue report', { size: 20, isBold: true });
  layout.paragraph(`${title} · ${formatCount(issues.length, 'issue')} · ${today}`, { color: MUTED_COLOUR });
  layout.skip(6);
}

function writeList(layout: ReportLayout, issues: readonly Issue[]): void {
  function writeRow(texts: readonly (string | undefined)[], isBold: boolean): void {
    const cells = LIST_COLUMNS.map(({ x, width }, column) => ({ text: texts[column] ?? '', x, width }));
    layout.row(cells, { size: 9, isBold });
    layout.rule();
  }

  const headings = LIST_COLUMNS.map(({ heading }) => heading);
  writeRow(headings, true);
  for (const [index, { title, status, priority, assignee, due }] of issues.entries())
    writeRow([`${index + 1}`, title, status, priority, assignee, dayOf(due)], false);
}

function writeIssuePage(
  layout: ReportLayout,
  { records, revision }: IssueReport,
  issue: Issue,
  number: number,
): void {
  const views = viewsOf(records, issue);
  layout.newPage();
  layout.paragraph(`${number}  ${issue.title}`, { size: 15, isBold: true });
  layout.rule();
  writeFields(layout, issue, describeSelection(revision, views[0]));
  layout.skip(2);
  if (issue.description) layout.paragraph(issue.description);
  for (const { snapshot } of views) {
    if (snapshot?.data !== undefined) layout.picture({ format: snapshot.format, data: snapshot.data });
  }
  for (const comment of commentsOn(records, issue)) {
    if (comment.text.trim()) writeComment(layout, comment);
  }
}

function writeFields(layout: ReportLayout, issue: Issue, elementNames: string): void {
  const fields = {
    Type: issue.topicType,
    Status: issue.status,
    Priority: issue.priority,
    Assignee: issue.assignee,
    Due: dayOf(issue.due),
    Labels: issue.labels.join(', '),
    Raised: [dayOf(issue.date), issue.author].filter(Boolean).join(' by '),
    Elements: elementNames,
  };
  for (const [name, value] of Object.entries(fields)) {
    if (!value) continue;
    layout.row([
      { text: name, x: 0, width: 26, color: MUTED_COLOUR },
      { text: value, x: 28, width: TEXT_WIDTH - 28 },
    ]);
  }
}

function writeComment(layout: ReportLayout, { author, date, text }: IssueComment): void {
  const byline = [author, dayOf(date)].filter(Boolean).join(' · ');
  layout.skip(3);
  // The byline stays on the same page as the first line of the comment.
  layout.reserve(12);
  layout.paragraph(byline, { size: 9, isBold: true, color: MUTED_COLOUR });
  layout.paragraph(text);
}

function describeSelection(revision: Revision, view: SavedView | undefined): string {
  const elements = findComponents(revision, view?.selection);
  const names = elements.slice(0, MOST_NAMED_ELEMENTS).map((element) => revision.labelOf(element));
  if (elements.length > names.length) names.push(`and ${elements.length - names.length} more`);
  return names.join('; ');
}
