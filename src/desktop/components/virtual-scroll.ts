/** This many rows are rendered beyond each end of the view. */
const OVERSCAN_ROWS = 8;

/** Gives the range of rows that a scrolled list may show. The end is exclusive. */
export function rowsInView(
  count: number,
  scrollTop: number,
  rowHeight: number,
): [first: number, end: number] {
  const first = Math.max(0, Math.min(count - 1, Math.floor(scrollTop / rowHeight)) - OVERSCAN_ROWS);
  return [first, Math.min(count, first + Math.ceil(screen.height / rowHeight) + 2 * OVERSCAN_ROWS)];
}

/** Scrolls no further than it takes to show the row. One that is far off goes to the middle, among its neighbours. */
export function scrollToRow(list: HTMLElement, index: number, rowHeight: number): void {
  const top = index * rowHeight;
  if (top < list.scrollTop - 2 * rowHeight || top > list.scrollTop + list.clientHeight + rowHeight)
    list.scrollTop = top - (list.clientHeight - rowHeight) / 2;
  list.scrollTop = Math.min(top, Math.max(list.scrollTop, top + rowHeight - list.clientHeight));
}
