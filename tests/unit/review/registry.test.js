import { describe, expect, it } from 'vitest';
import * as z from 'zod/mini';
import { InputError } from '../../../src/ifc/input-error';
import { put } from '../../../src/review/command-context';
import { commandSchema, defineCommand } from '../../../src/review/commands';
import { recordSchema } from '../../../src/review/record-schema';
import { recordsOfType } from '../../../src/review/records';
import { ReviewRegistry } from '../../../src/review/registry';
import { Review } from '../../../src/review/review';
import { ReviewDocument } from '../../../src/review/review-document';
import { openReviewFile, readReviewFile, writeReviewFile } from '../../../src/review/storage/review-file';
import { point } from '../../../src/review/values';

const litres = z.number().check(z.gte(1));

/** A feature that exists only here. It places fire extinguishers, which an earlier format measured in gallons. */
const extinguishers = {
  records: [
    {
      schema: recordSchema('extinguisher', { at: point, litres }),
      access: 'commenters',
      migrate(json) {
        if (json?.type !== 'extinguisher' || json.gallons === undefined) return json;
        return { ...json, litres: 4.5 * json.gallons };
      },
      onRemove(_record, records) {
        if (recordsOfType(records, 'extinguisher').length === 1)
          throw new InputError('the last one must stay');
        return new Map();
      },
    },
  ],
  commands: [
    defineCommand({
      schema: commandSchema('place-extinguisher', { at: point, litres }),
      expected: { litres: 'a volume from 1 up' },
      changes: (command, context) => put({ ...context.header, ...command, type: 'extinguisher' }),
    }),
  ],
};

const REGISTRY = new ReviewRegistry([extinguishers]);
const PLACE = { type: 'place-extinguisher', at: [1, 2, 0], litres: 6 };

const openReview = (registry = REGISTRY) => new Review([], new ReviewDocument(registry));
const extinguishersIn = (review) => recordsOfType(review.records.value, 'extinguisher');

describe('a feature that the review has never heard of', () => {
  it('gets its command run, previewed, undone and redone', () => {
    const review = openReview();
    review.author.value = 'Fire officer';
    review.preview(PLACE);
    expect(review.shown.value.size).toBe(1);
    expect(extinguishersIn(review)).toEqual([]);
    review.run(PLACE);
    expect(extinguishersIn(review)).toMatchObject([{ at: [1, 2, 0], litres: 6, author: 'Fire officer' }]);
    review.document.undo();
    expect(extinguishersIn(review)).toEqual([]);
    review.document.redo();
    expect(extinguishersIn(review)).toHaveLength(1);
  });

  it.each([
    [{ litres: 0 }, 'place-extinguisher: "litres" must be a volume from 1 up'],
    [{ at: [1, 2] }, 'place-extinguisher: "at" must be three finite numbers'],
    [{ foam: true }, 'place-extinguisher: it has no field "foam"'],
    [{ type: 'explode' }, /The commands are move, .*place-extinguisher$/],
  ])('gets an error message for %j', (fields, message) => {
    expect(() => openReview().run({ ...PLACE, ...fields })).toThrow(message);
  });

  it('has a say in the built-in remove command', () => {
    const review = openReview();
    const [first] = review.run(PLACE).keys();
    const [second] = review.run(PLACE).keys();
    review.run({ type: 'remove', id: first });
    expect(() => review.run({ type: 'remove', id: second })).toThrow('remove: the last one must stay');
    expect(extinguishersIn(review)).toMatchObject([{ id: second }]);
  });

  it('gets its records saved to a file and shared', () => {
    const review = openReview();
    review.run(PLACE);
    const reopened = openReview();
    openReviewFile(reopened, readReviewFile(writeReviewFile(review), REGISTRY));
    expect(reopened.records.value).toEqual(review.records.value);
    const peer = openReview();
    peer.document.merge(review.document.encode());
    expect(peer.records.value).toEqual(review.records.value);
  });

  it('gets its old records migrated', () => {
    const common = { type: 'extinguisher', id: 'old', created: 0, at: [0, 0, 0] };
    expect(REGISTRY.parseRecord({ ...common, gallons: 2 })).toEqual({ ...common, litres: 9 });
    expect(REGISTRY.parseRecord(common)).toBeUndefined();
  });

  it('gets its access rule applied in a walkthrough', () => {
    const review = openReview();
    review.document.takeSeat({ id: 'aaaaa', name: 'Ann', role: 'commenter' });
    const [id] = review.run(PLACE).keys();
    review.run(PLACE);
    review.document.takeSeat({ id: 'bbbbb', name: 'Bo', role: 'commenter' });
    expect(() => review.run({ type: 'remove', id })).toThrow('a commenter can change only their own');
    review.document.takeSeat({ id: 'bbbbb', name: 'Bo', role: 'viewer' });
    expect(() => review.run(PLACE)).toThrow('a viewer cannot change the review');
  });

  it('is passed over by a review without it, which still keeps its records', () => {
    const review = openReview();
    review.run(PLACE);
    const without = openReview(new ReviewRegistry([]));
    without.document.merge(review.document.encode());
    expect(without.records.value.size).toBe(0);
    expect(() => without.run(PLACE)).toThrow('there is no command "place-extinguisher"');
    const again = openReview();
    again.document.merge(without.document.encode());
    expect(again.records.value).toEqual(review.records.value);
  });
});
