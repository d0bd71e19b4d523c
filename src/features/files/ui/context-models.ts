import { boxCentre, distanceToBox, isEmptyBox } from '../../../geometry/math/box';
import { subtract, tidy } from '../../../geometry/math/vector';
import type { Workspace } from '../../../interaction/workspace';
import type { LoadedModel } from '../../../model/model';
import { keyOf } from '../../../review/element-keys';
import { type RecordOf, recordsOfType } from '../../../review/records';
import { mayEdit } from '../../../review/roles';

/** In metres. Context that lands further than this from the building was not made for its coordinates. */
const LOST = 500;

const idOf = ({ key }: LoadedModel) => `context/${key}`;
const isOurs = ({ review }: Workspace) => mayEdit(review.document.seat.peek()?.role ?? 'host');

/** Notes new context in the review, brings it to the building, and selects it to be placed. False if there was none. */
export function takeInContext(workspace: Workspace): boolean {
  const { review, selection } = workspace;
  const [first, ...others] = workspace.models;
  const arrivals = others.filter(
    (model) => model.format === 'glTF' && !review.records.peek().has(idOf(model)),
  );
  if (arrivals.length === 0 || !isOurs(workspace)) return false;
  for (const model of arrivals) {
    const { sha256, fileName, box, solids } = model;
    const id = idOf(model);
    review.document.write(
      new Map([[id, { type: 'context', id, created: Date.now(), sha256, fileName }]]),
      'for good',
    );
    const isPlaced = solids.some((solid) => review.revision.states.has(solid));
    if (!isPlaced && !isEmptyBox(first!.box) && distanceToBox(box, boxCentre(first!.box)) > LOST) {
      const [x, y] = subtract(boxCentre(first!.box), boxCentre(box));
      workspace.commands.run({
        type: 'move',
        ids: solids.map(keyOf),
        by: tidy([x, y, first!.box.min[2] - box.min[2]]),
      });
    }
  }
  selection.change(
    arrivals.flatMap(({ solids }) => solids),
    'panel',
  );
  return true;
}

export function dropContext(workspace: Workspace, model: LoadedModel): void {
  if (isOurs(workspace)) workspace.review.document.write(new Map([[idOf(model), undefined]]), 'for good');
}

/** What the review has, and is not open. */
export const missingContext = ({ review, models }: Workspace): RecordOf<'context'>[] =>
  recordsOfType(review.records.peek(), 'context').filter(
    ({ sha256 }) => !models.some((model) => model.sha256 === sha256),
  );
