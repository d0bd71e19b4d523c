import type { Axes } from '../geometry/math/axes';
import { scale } from '../geometry/math/vector';
import { readTriple, worldAxes } from './placement';
import type { StepFile, StepRecord } from './step/step-file';
import { asId, asIds, asList, asNumber, asText, valueOf } from './step/values';
import { metresPerUnit } from './units';

export const MARKUP_SET = 'Sitewalk_Markup';
/** Version 1 had distances and notes, which are read from their geometry. Version 2 adds the record, as JSON. */
export const MARKUP_VERSION = 2;
export const NO_AUTHOR = 'Reviewer';

/** An annotation that Sitewalk wrote. */
export interface StoredMarkup {
  readonly expressId: number;
  readonly globalId: string;
  readonly created: number;
  readonly author: string;
  readonly axes: Axes;
  /** Of a drawing, the group that holds it and its annotations. */
  readonly group: number | undefined;
  /** Of its record, not yet checked. Points are in metres, within the axes. */
  readonly fields: object;
}

export function readStoredMarkups(step: StepFile): { markups: StoredMarkup[]; warnings: string[] } {
  const annotations = new Set(step.idsOfType('IfcAnnotation'));
  if (annotations.size === 0 || !step.findRecord('IfcPropertySet', MARKUP_SET))
    return { markups: [], warnings: [] };
  const unit = metresPerUnit(step);
  const markups: StoredMarkup[] = [];
  const groups = [...step.recordsOfType('IfcRelAssignsToGroup')].filter(
    ({ values }) => asText(step.record(asId(values[6]))?.values[4]) === 'DRAWING',
  );
  let newer = 0;
  for (const { values } of step.recordsOfType('IfcRelDefinesByProperties')) {
    const [id = 0] = asIds(values[4]);
    const [annotation, set] = annotations.has(id) ? [step.record(id), step.record(asId(values[5]))] : [];
    const axes = worldAxes(step, asId(annotation?.values[5]));
    if (!annotation || !axes || asText(set?.values[2]) !== MARKUP_SET) continue;
    const properties = new Map(
      asIds(set?.values[4])
        .map((member) => step.record(member)?.values ?? [])
        .map(([name, , value]) => [asText(name), value]),
    );
    const version = asNumber(properties.get('FormatVersion')) ?? Infinity;
    if (version > MARKUP_VERSION) newer++;
    const fields =
      version === 1
        ? fromGeometry(step, annotation, unit)
        : fromJson(asText(valueOf(properties.get('Record'))));
    if (!fields || version > MARKUP_VERSION) continue;
    const history = step.record(asId(annotation.values[1]));
    const person = step.record(asId(step.record(asId(history?.values[0]))?.values[0]));
    const author = asText(person?.values[1]);
    markups.push({
      expressId: id,
      globalId: asText(annotation.values[0]),
      created: 1000 * (asNumber(history?.values[7]) ?? 0),
      author: author === NO_AUTHOR ? '' : author,
      axes: { ...axes, origin: scale(axes.origin, unit) },
      fields,
      group: asId(groups.find((group) => asIds(group.values[4])[0] === id)?.values[6]),
    });
  }
  const warning = `Markups from a newer version of Sitewalk: ${newer}. They are not shown, and stay in the file as they are.`;
  return { markups, warnings: newer > 0 ? [warning] : [] };
}

function fromJson(text: string): object | undefined {
  try {
    const json: unknown = JSON.parse(text);
    return typeof json === 'object' && json !== null ? json : undefined;
  } catch {
    return undefined;
  }
}

function fromGeometry(step: StepFile, { values }: StepRecord, unit: number): object {
  const first = (record: StepRecord | undefined, position: number) =>
    step.record(asIds(record?.values[position])[0]);
  const curve = first(first(first(step.record(asId(values[6])), 2), 3), 0);
  const points = asList(curve?.values[0]).map((point) => scale(readTriple(step, point) ?? [0, 0, 0], unit));
  return asText(values[4]) === 'DIMENSION'
    ? { type: 'measurement', kind: 'distance', points }
    : { type: 'note', at: points.at(-1), text: asText(values[3]) };
}
