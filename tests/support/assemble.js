import { openPreparedModel } from '../../src/model/load-model';

/** A whole model from a prepared one. */
export async function assemble(...given) {
  const { model, stream } = openPreparedModel(...given);
  await stream((batch) => model.addBatch(batch));
  return model;
}
