import { useLayoutEffect, useRef } from 'preact/hooks';
import { dataUrlOf, type EntryRow } from '../../ui/panel';
import { Button } from './button';

export function Entry({ row }: { row: EntryRow }) {
  const input = useRef<HTMLTextAreaElement>(null);
  const isNote = row.keys === 'lines';
  useLayoutEffect(() => {
    input.current?.focus();
    // A name is mostly replaced whole, while a note or a number goes on where it stands.
    input.current?.setSelectionRange(row.keys === 'line' ? 0 : row.value.length, row.value.length);
  }, [row.label]);
  const actionFor = ({ key, shiftKey }: KeyboardEvent) => {
    if (key === 'Escape') return row.cancel;
    const breaksLine = isNote && shiftKey;
    return key === 'Enter' && !breaksLine ? row.submit : undefined;
  };
  const onKeyDown = (event: KeyboardEvent) => {
    if (event.isComposing) return;
    const action = actionFor(event);
    if (!action) return;
    event.preventDefault();
    if (!action.unavailable) action.run();
  };
  return (
    <div class={`entry ${row.keys}`}>
      {row.picture && <img src={dataUrlOf(row.picture)} alt="" />}
      {!isNote && <span class="caption">{row.label}</span>}
      <textarea
        ref={input}
        rows={1}
        aria-label={row.label}
        aria-invalid={row.problem !== undefined}
        placeholder={isNote ? row.label : row.example}
        spellcheck={isNote}
        maxLength={row.longest}
        value={row.value}
        onInput={(event) => row.write(event.currentTarget.value)}
        onKeyDown={onKeyDown}
      />
      <Button action={row.submit} look="primary" />
      <Button action={row.cancel} look="icon" />
      {row.problem && (
        <p class="text warning" role="status">
          {row.problem}
        </p>
      )}
    </div>
  );
}
