import type { Changes, Records, ReviewRecord } from '../../review/records';
import type { Issue } from './records';

/** What taking in issues changes. Of an issue that both have, the version that was changed last stays. */
export function takingIn(records: Records, incoming: readonly ReviewRecord[]): Changes {
  const changedAt = ({ modified, date }: Issue) => Date.parse(modified ?? date);
  const isOlder = (record: ReviewRecord, own: ReviewRecord | undefined) =>
    record.type === 'issue' && own?.type === 'issue' && changedAt(record) < changedAt(own);
  const taken = incoming.filter((record) => !isOlder(record, records.get(record.id)));
  return new Map(
    taken.map((record) => [
      record.id,
      { ...record, created: records.get(record.id)?.created ?? record.created },
    ]),
  );
}
