import { signal, type Signal } from '@preact/signals-core';
import { formatCount } from '../../../model/text/words';
import type { FeatureContext } from '../../../registry/feature-context';
import { recordsOfType } from '../../../review/records';
import { mayEdit } from '../../../review/roles';
import { removeAction } from '../../../ui/actions';
import { ICONS } from '../../../ui/icons';
import { type Action, type ListItem, type Panel, type Row, toggleAction } from '../../../ui/panel';
import { stopsOf, type Tour } from '../record';
import { stopRows } from './stop-rows';
import { tourPlayerOf } from './tour-player';

declare module '../../../registry/platform' {
  interface Platform {
    /** Gives the setting that takes everyone along on tours. Only the host of a walkthrough has it. */
    leadsTours(): Signal<boolean> | undefined;
  }
}

/** Lists the tours. Choosing one opens it for a person who may edit, and plays it for anyone else. */
export function toursPanel(context: FeatureContext): Panel {
  const { toolbox, platform } = context;
  const { review, commands, settings } = context.workspace;
  const player = tourPlayerOf(context);
  const openId = signal<string | undefined>(undefined);

  function tourItem(tour: Tour, isOpen: boolean, canEdit: boolean): ListItem {
    return {
      key: tour.id,
      label: tour.name,
      detail: formatCount(stopsOf(review.records.value, tour).length, 'stop'),
      icon: canEdit ? ICONS.tour : ICONS.play,
      isSelected: isOpen,
      actions: canEdit ? [removeAction(toolbox, tour)] : [],
      choose() {
        if (canEdit) openId.value = tour.id;
        else player.goTo({ tour: tour.id, stop: 0 });
      },
    };
  }

  function listRow(tours: readonly Tour[], openTour: Tour | undefined, canEdit: boolean): Row {
    const items = tours.map((tour) => tourItem(tour, tour === openTour, canEdit));
    if (items.length > 0) return { kind: 'list', label: 'Tours', isTree: false, items };
    const text = canEdit
      ? 'A tour leads through saved views, with a caption for each.'
      : 'The host has made no tours.';
    return { kind: 'text', text };
  }

  function addTour(name: string): void {
    const [id] = commands.run({ type: 'tour', name })?.keys() ?? [];
    openId.value = id;
  }

  function actionRows(tourCount: number, canEdit: boolean): Row[] {
    const leadsTours = platform.leadsTours();
    const actions: Action[] = [];
    if (canEdit)
      actions.push({ label: 'New tour', icon: ICONS.add, run: () => addTour(`Tour ${tourCount + 1}`) });
    if (leadsTours) actions.push(toggleAction(leadsTours, { label: 'Lead everyone' }));
    return actions.length > 0 ? [{ kind: 'buttons', label: 'Tours', actions }] : [];
  }

  return {
    title: 'Tours',
    icon: ICONS.tour,
    rows(): Row[] {
      const tours = recordsOfType(review.records.value, 'tour');
      const canEdit = mayEdit(review.document.seat.value?.role ?? 'host') && !settings.isSimple.value;
      const openTour = canEdit ? (tours.find(({ id }) => id === openId.value) ?? tours.at(-1)) : undefined;
      const rows = [listRow(tours, openTour, canEdit), ...actionRows(tours.length, canEdit)];
      return openTour ? [...rows, ...stopRows(context, openTour)] : rows;
    },
  };
}
