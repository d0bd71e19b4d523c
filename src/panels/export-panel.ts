import { counted } from '../drawing/format';
import { BCF_VERSIONS } from '../exchange/bcf/values';
import { fromBase64 } from '../ifc/bytes';
import { InputError } from '../ifc/input-error';
import type { ModelFormat } from '../ifc/source-answers';
import { cameraOf } from '../interaction/views';
import type { Element } from '../model/element';
import type { Model } from '../model/model';
import { recordsOfType } from '../review/records';
import { REVIEW_EXTENSION, writeReviewFile } from '../review/review-file';
import type { PanelContext } from './context';
import type { Action, Panel, Row } from './description';
import type { Exporter } from './exporter';
import { ICONS } from './icons';
import type { IssueFilter } from './issue-filter';
import type { TablePanel } from './table-panel';
import { changesTable, measurementsTable } from './tables';

interface Parts {
  readonly exporter: Exporter;
  readonly filter: IssueFilter;
  readonly table: TablePanel;
  readonly drawingRows: () => readonly Row[];
}

/** In pixels. */
const PICTURE_SIZE = { page: 2560, headset: 1600 };

export function exportPanel(context: PanelContext, { exporter, filter, table, drawingRows }: Parts): Panel {
  const { workspace } = context.toolbox;
  const { models, review } = workspace;
  const nameFor = exporter.nameFor.bind(exporter);
  const sources = models.filter(({ format }) => format !== 'glTF');

  function modelRow(model: Model): Row {
    const button = (label: string, format: ModelFormat, remark = '') =>
      exporter.button(
        { label, ...(format === 'ifc' && { icon: ICONS.export }) },
        nameFor('reviewed', format, model),
        async () => ({
          bytes: await context.exportModel(model, format),
          remark,
        }),
      );
    const actions = [
      button(sources.length > 1 ? `Export ${model.fileName}` : 'Export IFC', 'ifc'),
      button('As .ifczip', 'ifczip'),
      ...(model.format === 'IFCX'
        ? [button('As IFCX layer', 'ifcx', `Open it together with ${model.fileName}.`)]
        : []),
      ...(model.format === 'ifcJSON' ? [button('As ifcJSON', 'ifcjson')] : []),
    ];
    return { kind: 'buttons', label: 'IFC', actions };
  }

  function viewButtons(): Action[] {
    const { committed, selection, viewer, recuts, surroundings } = workspace;
    const glb = (label: string, what: string, chosen: () => Element[], unavailable?: string) =>
      exporter.button({ label, unavailable }, nameFor(what, 'glb'), async () => {
        const [{ writeGlb }] = await Promise.all([import('../exchange/write-glb'), recuts.done]);
        return { bytes: writeGlb(committed.value, chosen()) };
      });
    const selected = () => [...committed.value.revision.withContents(selection.elements.value)];
    const isShown = (element: Element) =>
      committed.value.isSolid(element) && committed.value.isVisible(element);
    const onPaper = context.wantDrafting()?.desk.fillsView.value ? 'Go back to 3D first.' : undefined;
    const picture = exporter.button(
      { label: 'PNG', icon: ICONS.camera, unavailable: onPaper },
      nameFor('view', 'png'),
      async () => {
        const taken = await surroundings.photograph?.(
          cameraOf(viewer.value),
          PICTURE_SIZE[viewer.value.isImmersed ? 'headset' : 'page'],
        );
        if (!taken) throw new InputError('the 3D view is not running');
        return { bytes: fromBase64(taken.data) };
      },
    );
    return [
      picture,
      glb('GLB', 'reviewed', () => committed.value.visibleSolids()),
      glb(
        'GLB of the selection',
        'selection',
        () => selected().filter(isShown),
        selection.elements.value.length > 0 ? undefined : 'Select something first.',
      ),
    ];
  }

  const tableButtons = () => [
    table.exportAction('Elements'),
    exporter.table({ label: 'Measurements' }, 'measurements', () => measurementsTable(workspace)),
    exporter.table({ label: 'Changes' }, 'changes', () => changesTable(workspace)),
  ];

  function issueButtons(): Action[] {
    const records = review.records.value;
    const all = recordsOfType(records, 'issue');
    const issues = filter.in(records);
    const unavailable = all.length > 0 ? undefined : 'There are no issues.';
    const archives = BCF_VERSIONS.map((version) =>
      exporter.button({ label: `BCF ${version}`, unavailable }, nameFor('issues', 'bcf'), async () => ({
        bytes: (await import('../exchange/bcf/write-bcf')).writeBcf(records, version),
      })),
    );
    const look = {
      label: 'PDF report',
      unavailable: unavailable ?? (issues.length > 0 ? undefined : 'The filter in Issues leaves none.'),
    };
    const report = exporter.button(look, nameFor('issues', 'pdf'), async () => {
      const [{ writeIssueReport }, lettering] = await Promise.all([
        import('../exchange/issue-report'),
        context.lettering(),
      ]);
      const title = models.map(({ fileName }) => fileName).join(', ');
      const remark =
        issues.length < all.length
          ? `It has the ${counted(issues.length, 'issue')} that the filter lists.`
          : '';
      return {
        bytes: writeIssueReport({ title, issues, records, revision: review.revision }, lettering),
        remark,
      };
    });
    return [...archives, report];
  }

  const saveReview = () =>
    exporter.button({ label: 'Save review', icon: ICONS.save }, nameFor('review', REVIEW_EXTENSION), () => ({
      bytes: new TextEncoder().encode(writeReviewFile(review)),
    }));

  return {
    title: 'Export',
    icon: ICONS.export,
    rows: () => [
      { kind: 'heading', text: 'Model', detail: 'with your changes and markups' },
      ...sources.map(modelRow),
      { kind: 'heading', text: 'Issues' },
      { kind: 'buttons', label: 'Issues', actions: issueButtons() },
      { kind: 'heading', text: 'Drawings', detail: 'the section plane, or the sheets' },
      ...drawingRows(),
      { kind: 'heading', text: 'What is shown' },
      { kind: 'buttons', label: 'What is shown', actions: viewButtons() },
      { kind: 'heading', text: 'Tables', detail: 'as CSV' },
      { kind: 'buttons', label: 'Tables', actions: tableButtons() },
      { kind: 'heading', text: 'Review', detail: 'to open over any revision' },
      { kind: 'buttons', label: 'Review file', actions: [saveReview()] },
    ],
  };
}
