import { type Action, dataUrlOf, type Panel, type Row } from '../../ui/panel';
import { Button } from './button';
import { Entry } from './entry';
import { LinkView } from './link-view';
import { ListView } from './list-view';
import { PlanView } from './plan-view';
import { TableView } from './table-view';
import { useRows } from './use-rows';

/** Lets a name such as FinishCeilingHeight wrap between its words. */
const withWordBreaks = (name: string) =>
  name.split(/(?<=[a-z_])(?=[A-Z])/).flatMap((word) => [word, <wbr />]);

/** Renders any panel's description into the page. */
export function PanelView({ panel, look }: { panel: Panel; look?: 'plain' | 'filled' }) {
  const rows = useRows(panel);
  return (
    <>
      {rows.map((row, index) => (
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
      return <p class={row.isWarning ? 'text warning' : 'text'}>{row.text}</p>;
    case 'field':
      return (
        <dl class="field">
          <dt>{withWordBreaks(row.name)}</dt>
          <dd>
            <span>{row.value}</span>
            {row.edit && <Button action={row.edit} look="icon" />}
          </dd>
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
    case 'menu':
      return <Menu {...row} />;
    case 'search':
      return (
        <input
          class="search"
          type="search"
          aria-label={row.label}
          placeholder={row.example}
          spellcheck={false}
          value={row.value}
          onInput={(event) => row.write(event.currentTarget.value)}
        />
      );
    case 'picture':
      return (
        <button type="button" class="picture" title={row.label} onClick={() => row.action?.run()}>
          <img src={dataUrlOf(row.picture)} alt={row.label} />
        </button>
      );
    case 'link':
      return <LinkView {...row} />;
    case 'plan':
      return <PlanView row={row} />;
    case 'table':
      return <TableView row={row} />;
    case 'entry':
      return <Entry row={row} />;
    case 'list':
      return <ListView row={row} />;
  }
}

function Menu({ label, actions }: { label: string; actions: readonly Action[] }) {
  return (
    <label class="menu">
      <span class="caption">{label}</span>
      <select
        aria-label={label}
        value={actions.find(({ isOn }) => isOn)?.label}
        onChange={({ currentTarget }) => {
          actions[currentTarget.selectedIndex]?.run();
          // Letters would otherwise choose from the menu, and not the tool.
          currentTarget.blur();
        }}
      >
        {actions.map((action) => (
          <option key={action.label}>{action.label}</option>
        ))}
      </select>
    </label>
  );
}
