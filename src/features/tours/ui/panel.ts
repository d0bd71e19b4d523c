import { signal, type Signal } from '@preact/signals-core';
import { counted } from '../../../model/text/words';
import type { FeatureContext } from '../../../registry/feature-context';
import { recordsOfType } from '../../../review/records';
import { mayEdit } from '../../../review/roles';
import { removeAction } from '../../../ui/actions';
import { ICONS } from '../../../ui/icons';
import { type Action, type ListItem, type Panel, type Row, toggleFor } from '../../../ui/panel';
import { rowsFor } from '../../../ui/record-rows';
import { currentView } from '../../views/ui';
import { LONGEST_CAPTION, stopsOf, type Tour } from '../record';
import { type TourPlayer, tourPlayerOf } from './tour-player';

declare module '../../../registry/platform' {
  interface Platform {
    /** Makes a zipped folder that plays the tour from any static host. */
    packTour(tour: string): Promise<Uint8Array<ArrayBuffer>>;
    /** The choice to take everyone along on tours. Only the host of a walkthrough has it. */
    leadsTours(): Signal<boolean> | undefined;
  }
}

/** The caption of the stop that the person is at, with the way on. It has no rows outside a tour. */
export function captionPanel(tours: TourPlayer): Panel {
  return {
    title: 'Tour',
    icon: ICONS.tour,
    rows(): Row[] {
      if (!tours.current.value) return [];
      const { tour, view, caption, index, count } = tours.current.value;
      const step = (label: string, stop: number, unavailable: string): Action => ({
        label,
        unavailable: stop >= 0 && stop < count ? undefined : unavailable,
        run: () => tours.goTo({ tour: tour.id, stop }),
      });
      const actions = [
        step('Back', index - 1, 'This is the first stop.'),
        step('Next', index + 1, 'This is the last stop.'),
        { label: 'End tour', run: () => tours.goTo(undefined) },
      ];
      return [
        { kind: 'heading', text: view.name ?? tour.name, detail: `${index + 1} of ${count}` },
        ...(caption ? [{ kind: 'text', text: caption } as const] : []),
        { kind: 'buttons', label: 'Tour', actions },
      ];
    },
  };
}

export function toursPanel(context: FeatureContext): Panel {
  const { toolbox, exporter } = context;
  const tours = tourPlayerOf(context);
  const { workspace } = toolbox;
  const { review, prompt, settings } = workspace;
  const opened = signal('');
  const play = ({ id }: Tour, stop = 0) => tours.goTo({ tour: id, stop });

  function editingRows(tour: Tour): Row[] {
    const stops = stopsOf(review.records.value, tour);
    const plain = stops.map(({ view, caption }) => ({ view: view.id, caption }));
    const change = (changed: typeof plain) =>
      workspace.commands.run({ type: 'tour', id: tour.id, stops: changed });
    const askCaption = (start: string, answer: (caption: string) => void) =>
      prompt.ask({
        label: 'Caption',
        keys: 'lines',
        longest: LONGEST_CAPTION,
        start,
        answer: (text) => answer(text.trim()),
      });
    const items = stops.map(({ view, caption }, i): ListItem => ({
      key: `${i} ${view.id}`,
      label: `${i + 1}. ${view.name ?? 'View'}`,
      note: caption || 'No caption',
      isSelected: tours.current.value?.tour === tour && tours.current.value.index === i,
      choose: () => play(tour, i),
      actions: [
        {
          label: 'Change the caption',
          icon: ICONS.edit,
          run: () => askCaption(caption, (text) => change(plain.with(i, { view: view.id, caption: text }))),
        },
        {
          label: 'Move up',
          icon: ICONS.up,
          unavailable: i > 0 ? undefined : 'It is the first.',
          run: () => change(plain.toSpliced(i - 1, 2, plain[i]!, plain[i - 1]!)),
        },
        { label: 'Take out of the tour', icon: ICONS.close, run: () => change(plain.toSpliced(i, 1)) },
      ],
    }));
    function addHere(): void {
      const view = currentView(workspace);
      const saveAs = (name: string) =>
        askCaption('', (caption) =>
          review.together(() => {
            const [id] = review.run({ type: 'save-view', name, view }).keys();
            review.run({ type: 'tour', id: tour.id, stops: [...plain, { view: id, caption }] });
          }),
        );
      prompt.ask({
        label: 'Name of the stop',
        keys: 'text',
        start: `Stop ${stops.length + 1}`,
        answer: (name) => saveAs(name.trim() || 'Stop'),
      });
    }
    const unused = recordsOfType(review.records.value, 'view').flatMap(({ id, name }): ListItem[] =>
      name === undefined || plain.some(({ view }) => view === id)
        ? []
        : [
            {
              key: id,
              label: name,
              icon: ICONS.add,
              actions: [],
              choose: () => change([...plain, { view: id, caption: '' }]),
            },
          ],
    );
    const unavailable = stops.length > 0 ? undefined : 'Add a stop first.';
    const pack = exporter.button(
      { label: 'Export as a site', unavailable },
      exporter.nameFor('tour', 'zip'),
      async () => ({
        bytes: await context.platform.packTour(tour.id),
        remark: 'Unpack it on any web host. It holds the models and the whole review.',
      }),
    );
    return [
      { kind: 'heading', text: 'Stops' },
      rowsFor(workspace, tour).text('Name', 'name'),
      ...(items.length > 0
        ? [{ kind: 'list', label: 'Stops', isTree: false, hasNotes: true, items } as const]
        : []),
      {
        kind: 'buttons',
        label: 'Stops',
        actions: [
          { label: 'Add this view', icon: ICONS.add, run: addHere },
          { label: 'Play', icon: ICONS.play, unavailable, run: () => play(tour) },
          pack,
        ],
      },
      ...(unused.length > 0
        ? ([
            { kind: 'heading', text: 'Add a saved view' },
            { kind: 'list', label: 'Saved views', isTree: false, items: unused },
          ] as const)
        : []),
    ];
  }

  return {
    title: 'Tours',
    icon: ICONS.tour,
    rows(): Row[] {
      const records = review.records.value;
      const leads = context.platform.leadsTours();
      const edits = mayEdit(review.document.seat.value?.role ?? 'host') && !settings.isSimple.value;
      const all = recordsOfType(records, 'tour');
      const open = edits ? (all.find(({ id }) => id === opened.value) ?? all.at(-1)) : undefined;
      const items = all.map((tour): ListItem => ({
        key: tour.id,
        label: tour.name,
        detail: counted(stopsOf(records, tour).length, 'stop'),
        icon: edits ? ICONS.tour : ICONS.play,
        isSelected: tour === open,
        actions: edits ? [removeAction(toolbox, tour)] : [],
        choose: () => (edits ? void (opened.value = tour.id) : play(tour)),
      }));
      const add = () =>
        ([opened.value = ''] = [
          ...(workspace.commands.run({ type: 'tour', name: `Tour ${all.length + 1}` })?.keys() ?? []),
        ]);
      const actions = [
        ...(edits ? [{ label: 'New tour', icon: ICONS.add, run: add }] : []),
        ...(leads ? [toggleFor(leads, { label: 'Lead everyone' })] : []),
      ];
      return [
        items.length > 0
          ? { kind: 'list', label: 'Tours', isTree: false, items }
          : {
              kind: 'text',
              text: edits
                ? 'A tour leads through saved views, with a caption for each.'
                : 'The host has made no tours.',
            },
        ...(actions.length > 0 ? [{ kind: 'buttons', label: 'Tours', actions } as const] : []),
        ...(open ? editingRows(open) : []),
      ];
    },
  };
}
