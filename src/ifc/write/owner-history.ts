import { derivedGlobalId } from '../global-id';
import { IfcApplication } from '../schemas/attribute-indices';
import { asText, enumeration, integer, type Reference, type StepValue } from '../step/values';
import { NO_AUTHOR } from '../stored-markups';
import type { Provenance } from './edits';
import type { Patch } from './patch';

const APPLICATION = 'Sitewalk';

/** Says that Sitewalk added an instance at that time. IFC2X3 demands one for every object and relationship. */
export function ownerHistory({ step, writer }: Patch, { created, author }: Provenance): Reference {
  const organisation = writer.share('IfcOrganization', null, APPLICATION, null, null, null);
  const person = writer.share('IfcPerson', null, author || NO_AUTHOR, null, null, null, null, null, null);
  const user = writer.share('IfcPersonAndOrganization', person, organisation, null);
  // The schema allows an application's identifier once, and an earlier export may have added ours.
  const earlier = [...step.instancesOfType('IfcApplication')].find(
    ({ values }) => asText(values[IfcApplication.ApplicationIdentifier]) === APPLICATION,
  );
  const application = earlier
    ? { ref: earlier.id }
    : writer.share('IfcApplication', organisation, '1', APPLICATION, APPLICATION);
  const time = integer(created.getTime() / 1000);
  return writer.share(
    'IfcOwnerHistory',
    user,
    application,
    null,
    enumeration('ADDED'),
    time,
    user,
    application,
    time,
  );
}

/** Gives the four attributes of IfcRoot, which every relationship and set starts with. One seed gives one GlobalId. */
export function rootAttributes(seed: string, history: Reference, name: string | null = null): StepValue[] {
  return [derivedGlobalId(seed), history, name, null];
}
