import { effect } from '@preact/signals-core';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { Panel, Row } from '../../ui/panel';

/**
 * Gives a panel's rows, and renders again when they change. From the first change until that render it reads nothing,
 * so a long list is made once for a script's thousands of commands, and not once for each.
 */
export function useRows(panel: Panel): readonly Row[] {
  const [, setVersion] = useState(0);
  const stopWatching = useRef<() => void>(undefined);
  useLayoutEffect(() => () => stopWatching.current?.(), []);
  stopWatching.current?.();
  let rows: readonly Row[] | undefined;
  stopWatching.current = effect(() => {
    if (rows) setVersion((version) => version + 1);
    else rows = panel.rows();
  });
  return rows ?? [];
}
