import { productClass } from '../product-classes';
import { referencesIn } from '../step/references';
import type { StepRecord } from '../step/step-file';
import { asId, asIds, isList, referencesTo, typed, typeOf, valueOf } from '../step/values';
import type { Patch } from './patch';

/** These only describe what they point at. They keep nothing in the file, and go when it goes. */
const DESCRIBES =
  /^IFC(STYLEDITEM|PRESENTATIONLAYER|SHAPEASPECT|INDEXEDCOLOURMAP|INDEXED\w+TEXTUREMAP|TEXTUREMAP|RELDEFINESBYTEMPLATE)/;
/** What is part of one product alone, with all under it that nothing else uses. */
const OWNED =
  /^IFC(\w+PLACEMENT|PRODUCTDEFINITIONSHAPE|PRODUCTREPRESENTATION|SHAPEREPRESENTATION|PROPERTYSET|ELEMENTQUANTITY|\w+(LINING|PANEL)PROPERTIES|CONNECTION\w+GEOMETRY)$/;
/** What stands in a file in its own right, even when nothing uses it. */
const STAYS = /CONTEXT$|OWNERHISTORY|UNIT|^IFCMATERIAL|STYLE(ASSIGNMENT)?$|^IFCGRIDAXIS$/;
/** A relationship lives on without what it names from this position on. */
const FIRST_OPTIONAL: Record<string, number> = {
  IFCRELCONNECTSPORTS: 6,
  IFCRELSPACEBOUNDARY1STLEVEL: 9,
  IFCRELSPACEBOUNDARY2NDLEVEL: 9,
};

/** Removes records, with every mention of them, the relationships left empty, and what only they used. */
export function removeAll(patch: Patch, ids: Iterable<number>): void {
  release(patch, unlink(patch, ids).owned);
}

/** Removes those of the records that nothing uses any more, and so on downwards. */
export function release(patch: Patch, ids: Iterable<number>): void {
  // Going by waves asks once about a point that thousands of the removed records shared.
  for (let wave = [...new Set(ids)]; wave.length > 0;) {
    const unused = wave.filter((id) => isUnused(patch, id));
    wave = unlink(patch, unused).loosened;
  }
}

function isUnused(patch: Patch, id: number): boolean {
  for (const user of patch.usersOf(id)) if (!DESCRIBES.test(patch.typeOf(user))) return false;
  const type = patch.typeOf(id);
  return type !== '' && !STAYS.test(type) && !productClass(type);
}

/** Returns what the removed records pointed at, and which of that may have been theirs alone. */
function unlink(patch: Patch, ids: Iterable<number>): { loosened: number[]; owned: number[] } {
  const gone = new Set<number>();
  const loosened = new Set<number>();
  for (let wave = [...ids]; wave.length > 0;) {
    for (const id of wave) {
      const record = patch.record(id);
      if (!record) continue;
      for (const target of referencesIn(record.bytes, record.start)) loosened.add(target);
      gone.add(id);
      patch.remove(id);
    }
    const users = new Set(wave.flatMap((id) => [...patch.usersOf(id)]));
    wave = [...users].filter((user) => !survives(patch, patch.record(user), gone));
  }
  const left = [...loosened].filter((id) => !gone.has(id));
  return { loosened: left, owned: left.filter((id) => OWNED.test(patch.typeOf(id))) };
}

/** Takes the mentions of removed records out of one that is still there. False if that leaves it pointless. */
function survives(patch: Patch, record: StepRecord | undefined, gone: ReadonlySet<number>): boolean {
  if (!record) return true;
  const firstOptional = productClass(record.type) ? 0 : (FIRST_OPTIONAL[record.type] ?? Infinity);
  return record.values.every((value, position) => {
    const ids = asIds(value);
    const kept = ids.filter((id) => !gone.has(id));
    if (kept.length === ids.length) return true;
    if (kept.length === 0 && position < firstOptional) return false;
    const list =
      asId(value) === undefined && isList(valueOf(value)) && kept.length > 0 ? referencesTo(kept) : null;
    patch.setAttribute(record.id, position, list && typeOf(value) ? typed(typeOf(value), list) : list);
    return true;
  });
}
