import { computed, signal } from '@preact/signals-core';
import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { ON_PURPOSE } from '../../support/faults.js';
import { openSample } from '../../support/reviewer.js';

function fail() {
  throw new Error(ON_PURPOSE);
}

beforeEach(() => void vi.spyOn(console, 'error').mockImplementation(() => undefined));
afterEach(() => vi.restoreAllMocks());

it('keeps the other features’ panels and overlays when one throws, and switches that one off at the third time', async () => {
  const { context, workspace } = await openSample();
  workspace.review.run({ type: 'note', at: [1, 2, 1], text: 'Still here' });
  const changes = signal(0);
  const annotations = computed(() => fail(changes.value));
  const rows = vi.fn(fail);
  context.ui.add({
    panels: [{ name: 'broken', panel: { title: 'Broken', rows } }],
    overlay: { annotations },
  });

  for (let time = 1; time <= 3; time++) {
    changes.value++;
    expect(context.ui.overlay.annotations.value).toHaveLength(1);
    expect(context.ui.panel('broken').rows()).toMatchObject([{ text: 'The Broken panel failed.' }]);
    await Promise.resolve();
  }
  expect(context.ui.panel('broken').rows()[0].text).toMatch(
    /^The Broken panel kept failing, and is switched off/,
  );
  expect(rows).toHaveBeenCalledTimes(3);
  expect(workspace.faults.isSwitchedOff('The overlay of Broken')).toBe(true);
});

it('counts the faults of one task as one, forgets old ones, and never switches off what is essential', async () => {
  const { faults } = (await openSample()).workspace;
  const now = vi.spyOn(performance, 'now');
  for (const minutes of [0, 2, 4, 6]) {
    now.mockReturnValue(minutes * 60_000);
    for (let time = 0; time < 5; time++) faults.guard('A part', fail);
    await Promise.resolve();
  }
  for (let time = 0; time < 5; time++) {
    expect(faults.guardEssential('Drawing', fail)).toBe(false);
    await Promise.resolve();
  }
  expect([faults.isSwitchedOff('A part'), faults.isSwitchedOff('Drawing')]).toEqual([false, false]);
});

it('cancels a drag on a fault, and keeps what has been typed', async () => {
  const reviewer = (await openSample()).select('Column C, ground floor').useTool('move');
  const { faults, prompt, review } = reviewer.workspace;
  reviewer.controller.press('arrow-x').moveBy([0.5, 0, 0]);
  faults.guardEssential('Drawing', fail);
  await Promise.resolve();
  reviewer.controller.release();
  expect(review.shown.value.size).toBe(0);

  prompt.ask({ label: 'Name', keys: 'text', start: 'Half a sente', answer() {} });
  faults.guardEssential('Drawing', fail);
  await Promise.resolve();
  expect(prompt.state.value.text).toBe('Half a sente');
});
