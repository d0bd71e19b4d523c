import { arrivalOf } from '../../src/model/load-model';

/** A whole model from a prepared one. */
export async function assemble(...given) {
  const { model, stream } = arrivalOf(...given);
  await stream((batch) => model.addBatch(batch));
  return model;
}
