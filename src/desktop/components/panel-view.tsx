import { useLayoutEffect, useRef } from 'preact/hooks';
import type { EntryRow, Panel, Row } from '../../panels/description';
import { Button } from './button';
import { ListView } from './list-view';

/** Renders any panel's description into the page. */
export function PanelView({ panel, look }: { panel: Panel; look?: 'plain' | 'filled' }) {
  return (
    <>
      {panel.rows().map((row, index) => (
        <RowView key={`${index} ${row.kind}`} row={row} look={look ?? 'filled'} />
      ))}
    </>
  );
}

function RowView({ row, look }: { row: Row; look: 'plain' | 'filled' }) {
  switch (row.kind) {
    case 'title':
    case 'heading':
      return (
        <h3 class={row.kind}>
          <span>{row.text}</span> {row.detail && <small>{row.detail}</small>}
        </h3>
      );
    case 'text':
      return <p class="text">{row.text}</p>;
    case 'field':
      return (
        <dl class="field">
          <dt>{breakable(row.name)}</dt>
          <dd>{row.value}</dd>
        </dl>
      );
    case 'buttons':
    case 'choice':
      return (
        <div class={row.kind} role="group" aria-label={row.label}>
          {row.kind === 'choice' && <span class="caption">{row.label}</span>}
          {row.actions.map((action) => (
            <Button key={action.label} action={action} look={look} />
          ))}
        </div>
      );
    case 'entry':
      return <Entry row={row} />;
    case 'list':
      return <ListView row={row} />;
  }
}

/** Lets a name such as FinishCeilingHeight wrap between its words. */
const breakable = (name: string) => name.split(/(?<=[a-z_])(?=[A-Z])/).flatMap((word) => [word, <wbr />]);

function Entry({ row }: { row: EntryRow }) {
  const input = useRef<HTMLTextAreaElement>(null);
  useLayoutEffect(() => input.current?.focus(), []);
  const onKeyDown = (event: KeyboardEvent) => {
    if (event.isComposing) return;
    const action =
      event.key === 'Escape' ? row.cancel : event.key === 'Enter' && !event.shiftKey ? row.submit : undefined;
    if (!action) return;
    event.preventDefault();
    if (!action.unavailable) action.run();
  };
  return (
    <div class="entry">
      <textarea
        ref={input}
        rows={1}
        aria-label={row.label}
        placeholder={row.label}
        maxLength={row.longest}
        value={row.value}
        onInput={(event) => row.write(event.currentTarget.value)}
        onKeyDown={onKeyDown}
      />
      <Button action={row.submit} look="primary" />
      <Button action={row.cancel} look="icon" />
    </div>
  );
}
