import { type ReadonlySignal, signal } from '@preact/signals-core';
import { fromFile } from '../app/loading/model-requests';
import { sortOut } from '../app/loading/picked-files';
import { intakeFor } from '../app/loading/review-imports';
import type { Session } from '../app/session';

/** The first model holds the review, so the same files must open in the same order however they are picked. */
async function openFiles(session: Session, given: Iterable<File>, how: 'open' | 'add'): Promise<void> {
  const files = [...given].sort((a, b) => (a.name < b.name ? -1 : 1));
  const sorting = Promise.all(files.map(intakeFor)).then(async (intakes) => {
    const { models, contexts, find } = await sortOut(files.filter((_, i) => !intakes[i]));
    // Context alone is for what is open.
    session[models.length > 0 ? how : 'add']([...models, ...contexts].map((file) => fromFile(file, find)));
    return intakes;
  });
  session.leadUpTo(sorting);
  for (const [i, intake] of (await sorting).entries()) if (intake) await session.takeIn(files[i]!, intake);
}

/** The page's one file picker. Returns the function that shows it. */
export function createPicker(session: Session): (how: 'open' | 'add') => void {
  const input = document.body.appendChild(
    Object.assign(document.createElement('input'), { type: 'file', multiple: true, hidden: true }),
  );
  let purpose: 'open' | 'add' = 'open';
  input.addEventListener('change', () => {
    void openFiles(session, input.files ?? [], purpose);
    input.value = '';
    purpose = 'open';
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
    void openFiles(session, event.dataTransfer?.files ?? [], event.shiftKey ? 'add' : 'open');
  });
  return isOver;
}
