import { derivedGlobalId } from '../global-id';
import { asText, integer, item, type Reference, type StepValue } from '../step/values';
import { NO_AUTHOR } from '../stored-markups';
import type { Patch } from './patch';

const APPLICATION = 'Sitewalk';

/** Who made something, and when. */
export interface Provenance {
  readonly created: Date;
  readonly author?: string | undefined;
}

/** Says that Sitewalk added a record at that time. IFC2X3 demands one for every object and relationship. */
export function ownerHistory({ step, records }: Patch, { created, author }: Provenance): Reference {
  const organisation = records.share('IfcOrganization', null, APPLICATION, null, null, null);
  const person = records.share('IfcPerson', null, author || NO_AUTHOR, null, null, null, null, null, null);
  const user = records.share('IfcPersonAndOrganization', person, organisation, null);
  // The schema allows an application's identifier once, and an earlier export may have added ours.
  const earlier = [...step.recordsOfType('IfcApplication')].find(
    ({ values }) => asText(values[3]) === APPLICATION,
  );
  const application = earlier
    ? { ref: earlier.id }
    : records.share('IfcApplication', organisation, '1', APPLICATION, APPLICATION);
  const time = integer(created.getTime() / 1000);
  return records.share(
    'IfcOwnerHistory',
    user,
    application,
    null,
    item('ADDED'),
    time,
    user,
    application,
    time,
  );
}

/** The four attributes that every relationship and set starts with. The same seed gives the same GlobalId. */
export const rooted = (seed: string, history: Reference, name: string | null = null): StepValue[] => [
  derivedGlobalId(seed),
  history,
  name,
  null,
];
