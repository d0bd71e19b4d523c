import { InputError } from '../ifc/input-error';
import type { Ask, ModelFormat } from '../ifc/source-answers';
import type { Units } from '../interaction/settings';
import type { Model } from '../model/model';
import type { Review } from '../review/review';
import { exportName } from './file-names';
import { ifcEditsFor } from './ifc-edits';

/** One model with the review written in. */
export async function exportModel(
  ask: Ask,
  review: Review,
  model: Model,
  format: ModelFormat,
  { units, archive }: { units?: Units; archive?: string } = {},
): Promise<Uint8Array<ArrayBuffer>> {
  if (format === 'ifcx' && model.format !== 'IFCX')
    throw new InputError('only an IFCX model can have a layer over it');
  const name =
    format === 'ifcx' ? model.fileName : (archive ?? exportName(model.fileName, 'reviewed', format));
  return ask('exportModel', ifcEditsFor(review, model, units), format, name);
}
