import type { Workspace } from '../../../interaction/workspace';
import { displayName } from '../../../model/element';
import type { LoadedModel } from '../../../model/model';
import { ICONS } from '../../../ui/icons';
import type { Panel, Row } from '../../../ui/panel';

const MOST_LISTED_FAILURES = 200;

/** Says for each model what was read, and what could not be shown. */
export function reportPanel({ scene, models }: Pick<Workspace, 'scene' | 'models'>): Panel {
  return {
    title: 'Load report',
    icon: ICONS.properties,
    rows: () =>
      scene.isLoaded.value
        ? models.flatMap(modelRows)
        : [textRow('The report follows when loading is complete.')],
  };
}

const textRow = (text: string): Row => ({ kind: 'text', text });

function modelRows(model: LoadedModel): Row[] {
  return [
    { kind: 'heading', text: model.fileName, detail: describeFormat(model) },
    ...countRows(model),
    ...remarkRows(model),
    ...failureRows(model),
  ];
}

function describeFormat({ schema, format }: LoadedModel): string {
  if (format === 'glTF') return 'glTF';
  return format ? `${schema}, ${format}` : schema;
}

function countRows({ solids, missingElements, report }: LoadedModel): Row[] {
  const meshers = Object.entries(report?.meshedBy ?? {}).filter(([, count]) => count > 0);
  const meshed = meshers.map(([name, count]) => `${count} by ${name}`).join(', ');
  return [
    { kind: 'field', name: 'Elements shown', value: String(solids.length) },
    { kind: 'field', name: 'Meshed, with rooms', value: meshed },
    {
      kind: 'field',
      name: 'Missing',
      value: missingElements.length > 0 ? String(missingElements.length) : 'None',
    },
  ];
}

function remarkRows({ placement, fileWarnings }: LoadedModel): Row[] {
  const rows = fileWarnings.map(textRow);
  if (!placement) return rows;
  return [textRow('It is moved to line up with the first model, by their map conversions.'), ...rows];
}

function failureRows({ missingElements }: LoadedModel): Row[] {
  const rows = missingElements
    .slice(0, MOST_LISTED_FAILURES)
    .map(({ element, cause }) =>
      textRow(`${displayName(element)} (${element.className} ${element.id}): ${cause}.`),
    );
  if (missingElements.length > rows.length)
    rows.push(textRow('The command "sitewalk inspect" lists the rest.'));
  return rows;
}
