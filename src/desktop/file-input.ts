import { signal, type ReadonlySignal } from '@preact/signals-core';
import { fromFile } from '../browser/model-requests';
import type { Session } from '../browser/session';

/** The first model holds the review, so the same files must open in the same order however they are picked. */
function openFiles(session: Session, files: Iterable<File>, how: 'open' | 'add'): void {
  session[how]([...files].sort((a, b) => (a.name < b.name ? -1 : 1)).map(fromFile));
}

/** The page's one file picker. Returns the function that shows it. */
export function createPicker(session: Session): (how: 'open' | 'add') => void {
  const input = document.body.appendChild(
    Object.assign(document.createElement('input'), { type: 'file', multiple: true, hidden: true }),
  );
  let purpose: 'open' | 'add' = 'open';
  input.addEventListener('change', () => {
    openFiles(session, input.files ?? [], purpose);
    [input.value, purpose] = ['', 'open'];
  });
  return (how) => {
    purpose = how;
    input.click();
  };
}

/** Opens files that are dropped anywhere on the page. The signal is true while some are held over it. */
export function listenForDrops(session: Session): ReadonlySignal<boolean> {
  const isOver = signal(false);
  const holdsFiles = (event: DragEvent) => event.dataTransfer?.types.includes('Files') ?? false;
  document.addEventListener('dragover', (event) => {
    if (!holdsFiles(event)) return;
    event.preventDefault();
    isOver.value = true;
  });
  document.addEventListener('dragleave', (event) => {
    if (!event.relatedTarget) isOver.value = false;
  });
  document.addEventListener('drop', (event) => {
    if (!holdsFiles(event)) return;
    event.preventDefault();
    isOver.value = false;
    openFiles(session, event.dataTransfer?.files ?? [], event.shiftKey ? 'add' : 'open');
  });
  return isOver;
}
