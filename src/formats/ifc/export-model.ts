import type { ModelFormat, QueryIfc } from '../../ifc/ifc-queries';
import { InputError } from '../../ifc/input-error';
import type { LoadedModel } from '../../model/model';
import type { Units } from '../../model/text/units';
import type { Review } from '../../review/review';
import { exportName } from '../file-names';
import { ifcEditsFor } from './ifc-edits';

/** Writes one model's file with the review applied to it. */
export async function exportModel(
  query: QueryIfc,
  review: Review,
  model: LoadedModel,
  format: ModelFormat,
  { units, archive }: { units?: Units; archive?: string } = {},
): Promise<Uint8Array<ArrayBuffer>> {
  if (format === 'ifcx' && model.format !== 'IFCX')
    throw new InputError('only an IFCX model can have a layer over it');
  const name =
    format === 'ifcx' ? model.fileName : (archive ?? exportName(model.fileName, 'reviewed', format));
  return query('exportModel', ifcEditsFor(review, model, units), format, name);
}
