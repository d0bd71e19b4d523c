import { useId, useLayoutEffect, useRef, useState } from 'preact/hooks';
import { ICONS } from '../../ui/icons';
import type { TableRow } from '../../ui/panel';
import { Icon } from './icon';
import { rowsInView, scrollToRow } from './virtual-scroll';

const ROW_HEIGHT = 26;

/** A table of any length. Only the rows in view are made. */
export function TableView({ row: table }: { row: TableRow }) {
  const { label, columns, count } = table;
  const id = useId();
  const scroller = useRef<HTMLDivElement>(null);
  const [scrollTop, setScrollTop] = useState(0);
  const [cursor, setCursor] = useState(-1);
  useLayoutEffect(() => setCursor(-1), [count]);

  const onKeyDown = (event: KeyboardEvent) => {
    const steps: Record<string, number> = {
      ArrowDown: 1,
      ArrowUp: -1,
      PageDown: 10,
      PageUp: -10,
      Home: -count,
      End: count,
    };
    const step = steps[event.key];
    if (event.target instanceof HTMLButtonElement || step === undefined || count === 0) return;
    event.preventDefault();
    const next = Math.max(0, Math.min(count - 1, cursor + step));
    setCursor(next);
    if (scroller.current) scrollToRow(scroller.current, next, ROW_HEIGHT);
    table.rowAt(next).choose(false);
  };

  const [first, end] = rowsInView(count, scrollTop, ROW_HEIGHT);
  const style = { gridTemplateColumns: `2fr repeat(${columns.length - 1}, 1fr)`, height: `${ROW_HEIGHT}px` };
  return (
    <div
      class="table"
      role="grid"
      aria-label={label}
      aria-rowcount={count + 1}
      aria-multiselectable
      aria-activedescendant={cursor >= 0 ? `${id}-${cursor}` : undefined}
      tabIndex={0}
      onKeyDown={onKeyDown}
    >
      <div role="row" class="headings" style={style}>
        {columns.map(({ sort, order }) => (
          <div key={sort.label} role="columnheader" aria-sort={order}>
            <button type="button" aria-label={`Sort by ${sort.label}`} onClick={() => sort.run()}>
              {sort.label}
              {order && <Icon icon={order === 'ascending' ? ICONS.up : ICONS.down} />}
            </button>
          </div>
        ))}
      </div>
      <div
        ref={scroller}
        class="list"
        role="rowgroup"
        tabIndex={0}
        onScroll={(event) => setScrollTop(event.currentTarget.scrollTop)}
      >
        <div
          role="presentation"
          style={{ height: `${count * ROW_HEIGHT}px`, paddingTop: `${first * ROW_HEIGHT}px` }}
        >
          {Array.from({ length: end - first }, (_, offset) => {
            const index = first + offset;
            const item = table.rowAt(index);
            return (
              <div
                key={item.key}
                id={`${id}-${index}`}
                role="row"
                class={item.isDimmed ? 'item dimmed' : 'item'}
                style={style}
                aria-rowindex={index + 2}
                aria-selected={item.isSelected}
                onClick={(event) => {
                  setCursor(index);
                  item.choose(event.ctrlKey || event.metaKey || event.shiftKey);
                }}
              >
                {item.cells.map((cell) => (
                  <span role="gridcell" class="name" title={cell}>
                    {cell}
                  </span>
                ))}
              </div>
            );
          })}
        </div>
      </div>
    </div>
  );
}
