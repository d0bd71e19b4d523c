import { describe, expect, it } from 'vitest';
import { keyOf } from '../../../src/review/element-keys';
import { deleteAction } from '../../../src/ui/actions';
import { annotate, openDrawing } from '../../support/drawings.js';
import { openSample } from '../../support/reviewer.js';

const COLUMN = 'Column C, ground floor';
const NOTE_POINT = [6, 3.5, 0];

const deleting = (review, ...names) => ({
  command: { type: 'delete', ids: names.map((name) => keyOf(review.element(name))) },
});

describe('Delete', () => {
  it('asks for a selection when there is none', async () => {
    const { toolbox } = await openSample();
    expect(toolbox.deletion()).toEqual({ obstacle: 'Select something first.' });
    expect(deleteAction(toolbox).unavailable).toBe('Select something first.');
  });

  it.each(['select', 'move', 'measure'])('deletes the selected elements in the %s tool', async (tool) => {
    const review = (await openSample()).select(COLUMN, 'Terrace').useTool(tool);
    const column = review.element(COLUMN);
    expect(review.toolbox.deletion()).toEqual(deleting(review, COLUMN, 'Terrace'));
    deleteAction(review.toolbox).run();
    expect(review.sceneState.isVisible(column)).toBe(false);
    expect(review.selectedNames()).toEqual([]);
  });

  it('leaves out a storey, and refuses one that is selected alone', async () => {
    const review = (await openSample()).select('Loft', COLUMN);
    expect(review.toolbox.deletion()).toEqual(deleting(review, COLUMN));
    expect(review.select('Loft').toolbox.deletion()).toEqual({ obstacle: 'That is no built element.' });
  });

  it('removes a chosen markup, and not the selected elements', async () => {
    const review = (await openSample()).select(COLUMN).run({ type: 'note', at: NOTE_POINT, text: 'Here' });
    const [{ id }] = review.records('note');
    review.mouse.click(NOTE_POINT);
    expect(review.selectedNames()).toEqual([COLUMN]);
    expect(review.toolbox.deletion()).toEqual({ command: { type: 'remove', id } });
    deleteAction(review.toolbox).run();
    expect(review.records('note')).toEqual([]);
    expect(review.records('delete')).toEqual([]);
    expect(review.toolbox.deletion()).toEqual(deleting(review, COLUMN));
  });

  it('removes a chosen annotation on paper, and never an element from there', async () => {
    const review = annotate(await openDrawing(), 'Dimension', [0, 10], [16, 10], [8, 12]);
    const [{ id }] = review.records('annotation');
    annotate(review, 'Select', [5, 12]).select(COLUMN);
    expect(review.toolbox.deletion()).toEqual({ command: { type: 'remove', id } });
    deleteAction(review.toolbox).run();
    expect(review.records('annotation')).toEqual([]);
    expect(review.selectedNames()).toEqual([COLUMN]);
    expect(review.toolbox.deletion()).toEqual({ obstacle: 'Pick an annotation first.' });
  });
});
