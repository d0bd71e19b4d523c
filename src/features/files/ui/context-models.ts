import { type Box, boxCentre, distanceToBox, isEmptyBox } from '../../../geometry/math/box';
import { roundToNanometre, subtract } from '../../../geometry/math/vector';
import type { Workspace } from '../../../interaction/workspace';
import type { LoadedModel } from '../../../model/model';
import { keyOf } from '../../../review/element-keys';
import { type RecordOf, recordsOfType } from '../../../review/records';
import type { Review } from '../../../review/review';
import { mayEdit } from '../../../review/roles';

/** A context model that lands further than this from the building was not made for its coordinates. In metres. */
const FURTHEST_FROM_BUILDING = 500;

const recordIdOf = ({ key }: LoadedModel) => `context/${key}`;

const canEdit = (review: Review) => mayEdit(review.document.seat.peek()?.role ?? 'host');

/**
 * Records new context models in the review, brings them to the building, and selects them to be placed.
 * Returns false if there were none.
 */
export function adoptContextModels(
  workspace: Pick<Workspace, 'models' | 'review' | 'commands' | 'selection'>,
): boolean {
  const { review, selection } = workspace;
  const [building, ...others] = workspace.models;
  const newModels = others.filter(
    (model) => model.format === 'glTF' && !review.records.peek().has(recordIdOf(model)),
  );
  if (!building || newModels.length === 0 || !canEdit(review)) return false;
  for (const model of newModels) {
    writeContextRecord(review, model);
    moveToBuildingIfFar(workspace, model, building.box);
  }
  const solids = newModels.flatMap((model) => model.solids);
  selection.change(solids, 'panel');
  return true;
}

export function removeContextModel({ review }: Pick<Workspace, 'review'>, model: LoadedModel): void {
  if (canEdit(review))
    review.document.write(new Map([[recordIdOf(model), undefined]]), { isUndoable: false });
}

/** Gives the context models that the review names and that are not open. */
export const missingContextModels = ({
  review,
  models,
}: Pick<Workspace, 'review' | 'models'>): RecordOf<'context'>[] =>
  recordsOfType(review.records.peek(), 'context').filter(
    ({ sha256 }) => !models.some((model) => model.sha256 === sha256),
  );

function writeContextRecord(review: Review, model: LoadedModel): void {
  const { sha256, fileName } = model;
  const id = recordIdOf(model);
  const record: RecordOf<'context'> = { type: 'context', id, created: Date.now(), sha256, fileName };
  review.document.write(new Map([[id, record]]), { isUndoable: false });
}

/** Centres the model on the building in plan, with both bases level. A model that has been edited is left where it is. */
function moveToBuildingIfFar(
  { review, commands }: Pick<Workspace, 'review' | 'commands'>,
  { box, solids }: LoadedModel,
  buildingBox: Box,
): void {
  const isPlaced = solids.some((solid) => review.revision.states.has(solid));
  if (isPlaced || isEmptyBox(buildingBox)) return;
  const isFar = distanceToBox(box, boxCentre(buildingBox)) > FURTHEST_FROM_BUILDING;
  if (!isFar) return;
  const [x, y] = subtract(boxCentre(buildingBox), boxCentre(box));
  const z = buildingBox.min[2] - box.min[2];
  commands.run({ type: 'move', ids: solids.map(keyOf), by: roundToNanometre([x, y, z]) });
}
