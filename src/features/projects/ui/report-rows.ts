import { boxAround, isEmptyBox, unionOfBoxes } from '../../../geometry/math/box';
import { itemAt } from '../../../geometry/math/lists';
import { distance } from '../../../geometry/math/vector';
import { displayName } from '../../../model/element';
import { formatOffset } from '../../../model/text/format-quantity';
import type { Units } from '../../../model/text/units';
import { capitalised } from '../../../model/text/words';
import type { FeatureContext } from '../../../registry/feature-context';
import type { Edit, ReviewRecord } from '../../../review/records';
import { type Icon, ICONS } from '../../../ui/icons';
import type { Action, ListItem, Row } from '../../../ui/panel';
import { describeEdit } from '../../changes/ui';
import { issueStateOf } from '../../issues/ui';
import { markupsIn } from '../../markup';
import { formatMeasurement } from '../../measurement';
import type { ElementChange } from '../version-comparison';
import { describeFit, type Finding, type VersionReport } from '../version-report';
import type { CurrentProject } from './project-library';

/** In metres. */
const SAME_MOVE_TOLERANCE = 0.002;

/** Says what still fits a new version, and lists each edit, issue, measurement and note that may not. */
export function reportRows(context: FeatureContext, project: CurrentProject, report: VersionReport): Row[] {
  const assessment = report.assess();
  const { review } = context.workspace;
  // A measurement's ends may have gone along with their elements, and the list gives the value that the view shows.
  const markups = markupsIn(review.records.value, review.revision, review.registry.definitions);
  const shown = new Map(markups.map(({ record }) => [record.id, record]));
  const items = assessment.findings.map(({ record, changes }) =>
    findingItem(context, { record: shown.get(record.id) ?? record, changes }),
  );
  const caveat = 'The earlier file was never compared here, so only elements that are gone can be listed.';
  const done = { label: 'Mark as checked', icon: ICONS.confirm, run: () => project.markChecked() };
  return [
    { kind: 'text', text: describeFit(assessment) },
    ...(report.isComplete ? [] : [{ kind: 'text', text: caveat, isWarning: true } as const]),
    { kind: 'list', label: 'To check', isTree: false, hasNotes: true, items },
    { kind: 'buttons', label: 'Report', actions: [done] },
  ];
}

function findingItem(context: FeatureContext, finding: Finding): ListItem {
  const { record, changes } = finding;
  const { review, commands, settings } = context.workspace;
  const units = settings.units.value;
  const isEdit = (review.registry.editTypes as readonly string[]).includes(record.type);
  const { text, icon } = isEdit ? describeEdit(record as Edit, units) : describeRecord(record, units);
  const first = itemAt(changes, 0);
  const others = changes.length > 1 ? ` (and ${changes.length - 1} more)` : '';
  const note = `${first.name} ${describeChange(first, record, units)}${others}`;
  const revert: Action = {
    label: 'Revert',
    icon: ICONS.undo,
    run: () => commands.run({ type: 'remove', id: record.id }),
  };
  return {
    key: record.id,
    label: text,
    detail: first.kind === 'gone' ? 'Gone' : 'Changed',
    note,
    icon,
    actions: isEdit ? [revert] : [],
    choose() {
      // A narrow list cuts the sentence off.
      context.platform.notify({ tone: 'info', text: `${note}.` });
      show(context, finding);
    },
  };
}

function describeRecord(record: ReviewRecord, units: Units): { text: string; icon: Icon } {
  if (record.type === 'issue') return { text: record.title, icon: ICONS.issue };
  if (record.type === 'note') return { text: record.text, icon: ICONS.note };
  const text = record.type === 'measurement' ? formatMeasurement(record, units) : capitalised(record.type);
  return { text, icon: ICONS.measure };
}

function describeChange(change: ElementChange, record: ReviewRecord, units: Units): string {
  switch (change.kind) {
    case 'gone':
      return 'is no longer in the model';
    case 'replaced':
      return 'has another GlobalId now';
    case 'reshaped':
      return 'has another shape now';
    case 'renamed':
      return change.element
        ? `is now ${displayName(change.element)} (${change.element.className})`
        : 'is renamed';
    case 'moved': {
      const isAsProposed = record.type === 'move' && distance(record.by, change.by) <= SAME_MOVE_TOLERANCE;
      return isAsProposed
        ? 'has been moved as proposed, so this edit now moves it twice'
        : `has moved ${formatOffset(change.by, units)}`;
    }
  }
}

/** Selects the elements that are left, and brings them into view with the places where they were. */
function show(context: FeatureContext, { record, changes }: Finding): void {
  const { review, scene, selection, navigation } = context.workspace;
  const elements = changes.flatMap(({ element }) =>
    element && review.revision.exists(element) ? element : [],
  );
  selection.change(elements, 'panel');
  if (record.type === 'issue') issueStateOf(context).open(record.id);
  const box = unionOfBoxes([
    scene.committed.value.boxAround(elements),
    boxAround(record.type === 'measurement' ? record.points.flat() : []),
    ...changes.flatMap(({ boxBefore }) => boxBefore ?? []),
  ]);
  if (!isEmptyBox(box)) navigation.goTo({ box });
}
