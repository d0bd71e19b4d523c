import { useSignalEffect } from '@preact/signals';
import { useRef, useState } from 'preact/hooks';
import { itemAt } from '../../geometry/math/lists';
import type { Panel } from '../../ui/panel';
import { Icon } from './icon';
import { PanelView } from './panel-view';

interface Props {
  panels: readonly Panel[];
  grows?: boolean;
  /** Icons serve where there is not enough space for every tab's name. */
  usesIcons?: boolean;
  /** Gives the panel that goes with the tool in use, if any. It reads signals. */
  suggest?: () => Panel | undefined;
}

/** Shows one panel of several. One that has something new to show comes to the front. */
export function Tabs({ panels, grows, usesIcons, suggest }: Props) {
  const [chosen, choose] = useState(0);
  const lastAttention = useRef(panels.map(({ attention }) => attention?.peek()));
  useSignalEffect(() => {
    const attentionNow = panels.map(({ attention }) => attention?.value);
    const indexWithNews = attentionNow.findIndex((value, index) => value !== lastAttention.current[index]);
    lastAttention.current = attentionNow;
    if (indexWithNews >= 0) choose(indexWithNews);
  });
  useSignalEffect(() => {
    const suggested = suggest?.();
    if (suggested) choose(panels.indexOf(suggested));
  });
  const panel = panels[chosen] ?? itemAt(panels, 0);
  const onKeyDown = (event: KeyboardEvent & { currentTarget: HTMLElement }) => {
    const step = { ArrowRight: 1, ArrowLeft: panels.length - 1 }[event.key];
    if (!step) return;
    event.stopPropagation();
    const next = (panels.indexOf(panel) + step) % panels.length;
    choose(next);
    (event.currentTarget.children[next] as HTMLElement).focus();
  };
  return (
    <section aria-label={panel.title} class={grows ? 'grows' : ''}>
      <div class="tabs" role="tablist" onKeyDown={onKeyDown}>
        {panels.map(({ title, icon }, index) => (
          <button
            key={title}
            type="button"
            role="tab"
            aria-label={title}
            title={title}
            aria-selected={panels[index] === panel}
            tabIndex={panels[index] === panel ? 0 : -1}
            onClick={() => choose(index)}
          >
            {usesIcons && <Icon icon={icon} />}
            {(!usesIcons || panels[index] === panel) && title}
          </button>
        ))}
      </div>
      <div key={chosen} class="rows" role="tabpanel" aria-label={panel.title} tabIndex={0}>
        <PanelView panel={panel} />
      </div>
    </section>
  );
}
