import { ICONS } from '../../../ui/icons';
import type { Action, Panel, Row } from '../../../ui/panel';
import type { StopInTour, TourPlayer } from './tour-player';

/** Shows the caption of the stop that the person is at, with the buttons to go on. It has no rows outside a tour. */
export function captionPanel(player: TourPlayer): Panel {
  return {
    title: 'Tour',
    icon: ICONS.tour,
    rows(): Row[] {
      const stop = player.current.value;
      if (!stop) return [];
      const { tour, view, caption, index, count } = stop;
      const rows: Row[] = [
        { kind: 'heading', text: view.name ?? tour.name, detail: `${index + 1} of ${count}` },
      ];
      if (caption) rows.push({ kind: 'text', text: caption });
      rows.push(controlsRow(player, stop));
      return rows;
    },
  };
}

function controlsRow(player: TourPlayer, { tour, index, count }: StopInTour): Row {
  const step = (label: string, stop: number, obstacle: string): Action => ({
    label,
    unavailable: stop >= 0 && stop < count ? undefined : obstacle,
    run: () => player.goTo({ tour: tour.id, stop }),
  });
  const actions = [
    step('Back', index - 1, 'This is the first stop.'),
    step('Next', index + 1, 'This is the last stop.'),
    { label: 'End tour', run: () => player.goTo(undefined) },
  ];
  return { kind: 'buttons', label: 'Tour', actions };
}
