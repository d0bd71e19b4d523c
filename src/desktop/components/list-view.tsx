import { useId, useLayoutEffect, useRef, useState } from 'preact/hooks';
import { ICONS } from '../../ui/icons';
import type { ListItem, ListRow } from '../../ui/panel';
import { Button } from './button';
import { Icon } from './icon';
import { rowsInView, scrollToRow } from './virtual-scroll';

const ROW_HEIGHTS = { plain: 28, withNote: 42 };
const INDENT = 13;

/** A list or tree of any length. Only the rows in view are in the page. */
export function ListView({ row: { label, items, isTree, hasNotes, focus } }: { row: ListRow }) {
  const rowHeight = ROW_HEIGHTS[hasNotes ? 'withNote' : 'plain'];
  const id = useId();
  const scroller = useRef<HTMLDivElement>(null);
  const [scrollTop, setScrollTop] = useState(0);
  const [cursorKey, setCursorKey] = useState<string>();
  const cursor = items.findIndex((item) => item.key === cursorKey);

  const moveTo = (index: number) => {
    const list = scroller.current;
    const item = items[index];
    if (!list || !item) return;
    setCursorKey(item.key);
    scrollToRow(list, index, rowHeight);
  };
  useLayoutEffect(() => moveTo(items.findIndex((item) => item.key === focus)), [focus]);

  const onKeyDown = (event: KeyboardEvent) => {
    if (event.target !== scroller.current) return;
    const item = items[cursor];
    const parentIndex = () =>
      items.findLastIndex((other, index) => index < cursor && (other.depth ?? 0) < (item?.depth ?? 0));
    const handlers: Record<string, (() => void) | undefined> = {
      ArrowDown: () => moveTo(cursor + 1),
      ArrowUp: () => moveTo(Math.max(0, cursor - 1)),
      Home: () => moveTo(0),
      End: () => moveTo(items.length - 1),
      ArrowRight: () => (item?.branch?.isOpen === false ? item.branch.toggle() : moveTo(cursor + 1)),
      ArrowLeft: () => (item?.branch?.isOpen ? item.branch.toggle() : moveTo(parentIndex())),
      Enter: () => item?.choose(event.ctrlKey || event.metaKey),
      ' ': () => item?.choose(true),
    };
    const handler = handlers[event.key];
    if (!handler) return;
    event.preventDefault();
    handler();
  };

  const [first, end] = rowsInView(items.length, scrollTop, rowHeight);
  const shown = items.slice(first, end);
  return (
    <div
      ref={scroller}
      class="list"
      role="tree"
      aria-label={label}
      aria-multiselectable={isTree}
      aria-activedescendant={cursor >= 0 ? `${id}-${cursor}` : undefined}
      tabIndex={0}
      onScroll={(event) => setScrollTop(event.currentTarget.scrollTop)}
      onKeyDown={onKeyDown}
    >
      <div
        role="presentation"
        style={{ height: `${items.length * rowHeight}px`, paddingTop: `${first * rowHeight}px` }}
      >
        {shown.map((item, offset) => (
          <Item
            key={item.key}
            id={`${id}-${first + offset}`}
            item={item}
            isTree={isTree}
            height={rowHeight}
            hasCursor={first + offset === cursor}
            onTakeCursor={setCursorKey}
          />
        ))}
      </div>
    </div>
  );
}

interface ItemProps {
  id: string;
  item: ListItem;
  isTree: boolean;
  height: number;
  hasCursor: boolean;
  onTakeCursor: (key: string) => void;
}

function Item({ id, item, isTree, height, hasCursor, onTakeCursor }: ItemProps) {
  const { branch, depth = 0 } = item;
  const expander = branch && {
    label: branch.isOpen ? 'Collapse' : 'Expand',
    icon: branch.isOpen ? ICONS.down : ICONS.closed,
    run: () => branch.toggle(),
  };
  return (
    <div
      id={id}
      class={['item', item.isDimmed && 'dimmed', hasCursor && 'cursor'].filter(Boolean).join(' ')}
      role="treeitem"
      aria-label={item.label}
      aria-level={depth + 1}
      aria-selected={item.isSelected}
      aria-expanded={branch?.isOpen}
      title={[item.label, item.note, item.detail].filter(Boolean).join(': ')}
      style={{ height: `${height}px`, paddingLeft: `${(isTree ? 4 : 14) + depth * INDENT}px` }}
      onClick={(event) => {
        onTakeCursor(item.key);
        item.choose(event.ctrlKey || event.metaKey || event.shiftKey);
      }}
    >
      {expander ? <Button action={expander} look="icon" tabIndex={-1} /> : isTree && <span class="leaf" />}
      {item.icon && <Icon icon={item.icon} color={item.swatch} />}
      <span class="words">
        <span class="name">{item.label}</span>
        {item.detail && <small>{item.detail}</small>}
        {item.note && <small class="name note">{item.note}</small>}
      </span>
      <span class="actions">
        {item.actions.map((action) => (
          <Button key={action.label} action={action} look="icon" tabIndex={hasCursor ? 0 : -1} />
        ))}
      </span>
    </div>
  );
}
