import type { Workspace } from '../../../interaction/workspace';
import { displayName } from '../../../model/element';
import type { LoadedModel } from '../../../model/model';
import { ICONS } from '../../../ui/icons';
import type { Panel, Row } from '../../../ui/panel';

const MOST_LISTED = 200;

/** For each model: what was read, and what could not be shown. */
export function reportPanel(workspace: Workspace): Panel {
  return {
    title: 'Load report',
    icon: ICONS.properties,
    rows: () =>
      workspace.scene.isLoaded.value
        ? workspace.models.flatMap(rowsFor)
        : [{ kind: 'text', text: 'The report follows when loading is complete.' }],
  };
}

function rowsFor(model: LoadedModel): Row[] {
  const { leftOver, remarks, report } = model;
  const text = (words: string): Row => ({ kind: 'text', text: words });
  const counts = Object.entries(report?.meshedBy ?? {}).flatMap(([name, count]) =>
    count > 0 ? `${count} by ${name}` : [],
  );
  return [
    {
      kind: 'heading',
      text: model.fileName,
      detail: model.format === 'glTF' ? 'glTF' : [model.schema, model.format ?? []].flat().join(', '),
    },
    { kind: 'field', name: 'Elements shown', value: String(model.solids.length) },
    { kind: 'field', name: 'Meshed, with rooms', value: counts.join(', ') },
    { kind: 'field', name: 'Missing', value: leftOver.length > 0 ? String(leftOver.length) : 'None' },
    ...(model.placement
      ? [text('It is moved to line up with the first model, by their map conversions.')]
      : []),
    ...remarks.map(text),
    ...leftOver
      .slice(0, MOST_LISTED)
      .map(({ element, cause }) =>
        text(`${displayName(element)} (${element.className} ${element.id}): ${cause}.`),
      ),
    ...(leftOver.length > MOST_LISTED ? [text('The command "sitewalk inspect" lists the rest.')] : []),
  ];
}
