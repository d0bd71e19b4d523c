import { messageOf } from '../../../../ifc/input-error';
import type { Refusal } from '../../sync-protocol';
import { ServerRefusal } from '../resumable-request';

/** In milliseconds. Even a final refusal may be lifted, as when somebody else tidies a full room. */
export const retryDelayFor = ({ isFinal }: Refusal): number => (isFinal ? 15_000 : 2000);

/** The server answers with this when an upload does not have its hash. It is sent again from the start. */
const STATUS_DAMAGED = 422;

export function refusalOfUpload(error: unknown): Refusal {
  const isFinal = error instanceof ServerRefusal && error.status < 500 && error.status !== STATUS_DAMAGED;
  return { cause: messageOf(error), isFinal };
}
