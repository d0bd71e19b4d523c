import { computed, signal } from '@preact/signals';
import { h, render } from 'preact';
import { afterEach, expect, it, vi } from 'vitest';
import { useRows } from '../../../src/desktop/components/use-rows';
import { watchOncePerTask } from '../../../src/ui/watch-once-per-task';

afterEach(() => vi.unstubAllGlobals());

/** A signal, and something costly that is derived from it. */
function costly() {
  const source = signal(0);
  const derive = vi.fn(() => source.value);
  const changeOften = () => {
    for (let i = 0; i < 1000; i++) source.value++;
  };
  return { derived: computed(derive), derive, changeOften };
}

it('the renderer hears of a script’s first and last change, and derives nothing in between', async () => {
  const { derived, derive, changeOften } = costly();
  const heard = [];
  const stop = watchOncePerTask([derived], () => heard.push(derived.value));
  await Promise.resolve();
  changeOften();
  await expect.poll(() => heard).toEqual([0, 1, 1000]);
  expect(derive).toHaveBeenCalledTimes(3);
  stop();
  changeOften();
  await Promise.resolve();
  expect(heard).toHaveLength(3);
});

it('a panel is rendered once for a script’s changes, and no more after it has closed', async () => {
  vi.stubGlobal('document', {});
  const { derived, derive, changeOften } = costly();
  const panel = { rows: () => [derived.value] };
  const rendered = [];
  const container = { nodeType: 1, childNodes: [] };
  function Probe() {
    rendered.push(...useRows(panel));
    return null;
  }
  render(h(Probe), container);
  for (const expected of [
    [0, 1000],
    [0, 1000, 2000],
  ]) {
    changeOften();
    await expect.poll(() => rendered).toEqual(expected);
  }
  render(null, container);
  changeOften();
  expect(derive).toHaveBeenCalledTimes(5);
});
