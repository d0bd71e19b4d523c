import * as Y from 'yjs';
import { createReviewDocument } from '../../src/features';
import { recordsOfType } from '../../src/review/records';
import { Review } from '../../src/review/review';

/** One person's copy of a review, with no model. It hears of others' work only through `exchange`. */
export class Copy {
  constructor(name, ...updates) {
    this.document = createReviewDocument();
    this.review = new Review([], this.document);
    this.review.author.value = name;
    for (const update of updates) this.document.merge(update);
  }

  /** Returns the id of the first record that the command wrote. */
  run(command) {
    return [...this.review.run(command).keys()][0];
  }

  get(id) {
    return this.document.records.value.get(id);
  }

  records(type) {
    return recordsOfType(this.document.records.value, type);
  }

  /** Another person, who has all that this one has now. */
  fork(name) {
    return new Copy(name, this.document.encode());
  }
}

export function exchange(...copies) {
  const updates = copies.map(({ document }) => document.encode());
  for (const { document } of copies) for (const update of updates) document.merge(update);
}

/** A document as release 1 kept it: each record is one value, with its pictures in it. */
export function release1Document(...updates) {
  const doc = new Y.Doc();
  for (const update of updates) Y.applyUpdate(doc, update);
  const records = doc.getMap('records');
  return {
    doc,
    put: (...added) => added.forEach((record) => records.set(record.id, record)),
    change: (id, fields) => records.set(id, { ...records.get(id), ...fields }),
    remove: (...ids) => ids.forEach((id) => records.delete(id)),
    encode: () => Y.encodeStateAsUpdate(doc),
  };
}
