import type { FeatureContext } from '../../../registry/feature-context';
import { type Records, recordsOfType } from '../../../review/records';
import { ICONS } from '../../../ui/icons';
import type { ListItem, Row } from '../../../ui/panel';
import { recordFieldRows } from '../../../ui/record-rows';
import { type ResolvedStop, stopsOf, type Tour } from '../record';
import { StopEditor } from './stop-editor';
import { type TourPlayer, tourPlayerOf } from './tour-player';

declare module '../../../registry/platform' {
  interface Platform {
    /** Makes a zipped folder that plays the tour from any static host. */
    packTour(tour: string): Promise<Uint8Array<ArrayBuffer>>;
  }
}

/** Gives the rows that edit a tour's name and stops. */
export function stopRows(context: FeatureContext, tour: Tour): Row[] {
  const { workspace } = context;
  const stops = stopsOf(workspace.review.records.value, tour);
  const editor = new StopEditor(workspace, tour, stops);
  const player = tourPlayerOf(context);
  const items = stops.map((stop, index) => stopItem(editor, player, stop, index));
  const rows: Row[] = [
    { kind: 'heading', text: 'Stops' },
    recordFieldRows(workspace, tour).text('Name', 'name'),
  ];
  if (items.length > 0) rows.push({ kind: 'list', label: 'Stops', isTree: false, hasNotes: true, items });
  return [...rows, actionsRow(context, editor), ...unusedViewRows(workspace.review.records.value, editor)];
}

function stopItem(
  editor: StopEditor,
  player: TourPlayer,
  { view, caption }: ResolvedStop,
  index: number,
): ListItem {
  const { tour } = editor;
  const current = player.current.value;
  return {
    key: `${index} ${view.id}`,
    label: `${index + 1}. ${view.name ?? 'View'}`,
    note: caption || 'No caption',
    isSelected: current?.tour === tour && current.index === index,
    choose: () => player.goTo({ tour: tour.id, stop: index }),
    actions: [
      { label: 'Change the caption', icon: ICONS.edit, run: () => editor.editCaption(index) },
      {
        label: 'Move up',
        icon: ICONS.up,
        unavailable: index > 0 ? undefined : 'It is the first.',
        run: () => editor.moveUp(index),
      },
      { label: 'Take out of the tour', icon: ICONS.close, run: () => editor.remove(index) },
    ],
  };
}

function actionsRow(context: FeatureContext, editor: StopEditor): Row {
  const { exporter, platform } = context;
  const { tour, stops } = editor;
  const unavailable = stops.length > 0 ? undefined : 'Add a stop first.';
  const play = () => tourPlayerOf(context).goTo({ tour: tour.id, stop: 0 });
  const packSite = async () => ({
    bytes: await platform.packTour(tour.id),
    remark: 'Unpack it on any web host. It holds the models and the whole review.',
  });
  const actions = [
    { label: 'Add this view', icon: ICONS.add, run: () => editor.addCurrentView() },
    { label: 'Play', icon: ICONS.play, unavailable, run: play },
    exporter.button({ label: 'Export as a site', unavailable }, exporter.nameFor('tour', 'zip'), packSite),
  ];
  return { kind: 'buttons', label: 'Stops', actions };
}

/** Lists the named views that are not in the tour yet. */
function unusedViewRows(records: Records, editor: StopEditor): Row[] {
  const items = recordsOfType(records, 'view').flatMap(({ id, name }): ListItem[] => {
    if (name === undefined || editor.stops.some(({ view }) => view === id)) return [];
    return [{ key: id, label: name, icon: ICONS.add, actions: [], choose: () => editor.addSavedView(id) }];
  });
  if (items.length === 0) return [];
  return [
    { kind: 'heading', text: 'Add a saved view' },
    { kind: 'list', label: 'Saved views', isTree: false, items },
  ];
}
