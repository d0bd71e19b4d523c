import { derivedUuid, uuidOf } from '../global-id';
import { Dictionary, type Kind } from '../schemas/dictionary';
import type { IfcSource } from '../source/parse-ifc-source';
import { referencesIn } from '../step/references';
import { asItem, asText, isList, type StepValue } from '../step/values';

/** By the format's custom these always stand at the top, with an id. */
const NAMED = ['IfcRoot', 'IfcShapeRepresentation', 'IfcOwnerHistory', 'IfcGeometricRepresentationContext'];
const DEEPEST = 24;
const TRUTHS: Record<string, boolean | string> = { T: true, F: false, U: 'UNKNOWN' };

/** ifcJSON 0.0.1. An entity is written where it is used, unless that would repeat it or lose it. */
export async function stepToIfcJson({ step, schema }: IfcSource): Promise<Uint8Array<ArrayBuffer>> {
  const dictionary = await Dictionary.of(schema);
  const ids = step.typeNames
    .filter((type) => dictionary.classNamed(type))
    .flatMap((type) => step.idsOfType(type))
    .sort((a, b) => a - b);
  const uses = new Map<number, number>();
  const uuids = new Map<number, string>();
  const taken = new Set<string>();
  for (const id of ids)
    for (const used of referencesIn(step.bytes, step.startOf(id))) uses.set(used, (uses.get(used) ?? 0) + 1);
  function lift(id: number): void {
    const isRooted = dictionary.classNamed(step.typeOf(id))!.lineage.includes('IfcRoot');
    const own = isRooted ? uuidOf(asText(step.record(id)?.values[0])) : undefined;
    uuids.set(id, own && !taken.has(own) ? own : derivedUuid(`record ${id}`));
    taken.add(uuids.get(id)!);
  }
  for (const id of ids) {
    const { lineage } = dictionary.classNamed(step.typeOf(id))!;
    const isSmall = () =>
      referencesIn(step.bytes, step.startOf(id)).length === 0 &&
      step.record(id)!.end - step.startOf(id) < 120;
    if (!uses.has(id) || NAMED.some((name) => lineage.includes(name)) || (uses.get(id)! > 1 && !isSmall()))
      lift(id);
  }

  function valueOf(value: StepValue | undefined, kind: Kind, depth: number): unknown {
    if (value === null || value === undefined || kind === 'derived') return undefined;
    if (typeof value !== 'object') return value;
    if (isList(value))
      return value.map((each) => valueOf(each, kind, depth)).filter((each) => each !== undefined);
    if ('token' in value) return kind === 'truth' ? TRUTHS[asItem(value)] : asItem(value).replaceAll('"', '');
    if ('type' in value) {
      const type = dictionary.typeNamed(value.type);
      return type && { type: type.name, value: valueOf(value.value, type.kind, depth) };
    }
    const type = dictionary.classNamed(step.typeOf(value.ref))?.name;
    if (type && depth > DEEPEST && !uuids.has(value.ref)) lift(value.ref);
    return (
      type && (uuids.has(value.ref) ? { type, ref: uuids.get(value.ref) } : entityOf(value.ref, depth + 1))
    );
  }
  function entityOf(id: number, depth: number): object {
    const { name: type, attributes } = dictionary.classNamed(step.typeOf(id))!;
    const values = step.record(id)?.values ?? [];
    const fields = attributes.map(
      ({ name, kind }, i) =>
        [name[0]!.toLowerCase() + name.slice(1), valueOf(values[i], kind, depth)] as const,
    );
    return { type, ...Object.fromEntries(fields), globalId: uuids.get(id) };
  }

  const data: string[] = [];
  // A map's iterator also reaches what is lifted on the way.
  for (const id of uuids.keys()) data.push(JSON.stringify(entityOf(id, 0)));
  const header = JSON.stringify({
    type: 'ifcJSON',
    version: '0.0.1',
    schemaIdentifier: schema,
    originatingSystem: 'Sitewalk',
  });
  return new TextEncoder().encode(`${header.slice(0, -1)},"data":[\n${data.join(',\n')}\n]}\n`);
}
