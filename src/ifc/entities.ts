import type { Axes } from '../geometry/math/axes';
import { scale } from '../geometry/math/vector';
import { InputError } from './input-error';
import { worldAxes } from './placement';
import type { Dictionary, Kind } from './schemas/dictionary';
import type { IfcSource } from './source/parse-ifc-source';
import { referencesIn, UserIndex } from './step/references';
import { asId, asItem, asText, isList, type StepValue } from './step/values';
import { metresPerUnit } from './units';

export type AttributeValue =
  null | string | number | boolean | { readonly ref: number } | readonly AttributeValue[];

/** A record with its attributes by name. */
export interface FileEntity {
  readonly id: number;
  readonly className: string;
  readonly attributes: Readonly<Record<string, AttributeValue>>;
  /** Of a product, in metres. */
  readonly placement: Axes | undefined;
}

export type EntityQuery =
  | { readonly id: number }
  | { readonly globalId: string }
  | { readonly className: string; readonly subtypes: boolean }
  | { readonly usedBy: number }
  | { readonly using: number };

/** Finds any record of a file, and not only its products. */
export class Entities {
  private users: UserIndex | undefined;
  private rooted: Map<string, number> | undefined;
  private readonly unit: number;

  constructor(
    private readonly source: IfcSource,
    private readonly dictionary: Dictionary,
  ) {
    this.unit = metresPerUnit(source.step);
  }

  find(query: EntityQuery): FileEntity[] {
    return [...new Set(this.idsFor(query))].flatMap((id) => this.describe(id) ?? []);
  }

  private idsFor(query: EntityQuery): Iterable<number> {
    const { step } = this.source;
    if ('id' in query) return [query.id];
    if ('usedBy' in query)
      return step.startOf(query.usedBy) > 0 ? referencesIn(step.bytes, step.startOf(query.usedBy)) : [];
    if ('using' in query)
      return [...(this.users ??= new UserIndex(step)).usersOf(query.using)].sort((a, b) => a - b);
    if ('className' in query) return this.idsOfClass(query.className, query.subtypes);
    this.rooted ??= new Map(
      this.idsOfClass('IfcRoot', true)
        .reverse()
        .map((id) => [asText(step.record(id)?.values[0]), id]),
    );
    return [this.rooted.get(query.globalId) ?? 0];
  }

  private idsOfClass(className: string, subtypes: boolean): number[] {
    const { step, schema } = this.source;
    const wanted = this.dictionary.classNamed(className)?.name;
    if (!wanted) throw new InputError(`${schema} has no class named ${JSON.stringify(className)}`);
    const types = step.typeNames.filter((type) =>
      this.dictionary
        .classNamed(type)
        ?.lineage.slice(0, subtypes ? undefined : 1)
        .includes(wanted),
    );
    return types.flatMap((type) => step.idsOfType(type)).sort((a, b) => a - b);
  }

  private describe(id: number): FileEntity | undefined {
    const { step } = this.source;
    const record = step.record(id);
    if (!record) return undefined;
    const {
      name: className = record.type,
      attributes = [],
      lineage = [],
    } = this.dictionary.classNamed(record.type) ?? {};
    const axes = lineage.includes('IfcProduct') ? worldAxes(step, asId(record.values[5])) : undefined;
    return {
      id,
      className,
      attributes: Object.fromEntries(
        attributes.map(({ name, kind }, i) => [name, this.plain(record.values[i] ?? null, kind)]),
      ),
      placement: axes && { ...axes, origin: scale(axes.origin, this.unit) },
    };
  }

  private plain(value: StepValue, kind: Kind): AttributeValue {
    if (value === null || typeof value !== 'object' || 'ref' in value) return value;
    if (isList(value)) return value.map((each) => this.plain(each, kind));
    if ('type' in value) return this.plain(value.value, this.dictionary.typeNamed(value.type)?.kind ?? 'any');
    const word = asItem(value);
    return word === '*' ? null : kind === 'truth' ? (word === 'U' ? null : word === 'T') : word;
  }
}
