import { type ReadonlySignal, signal } from '@preact/signals-core';
import { fromFile } from '../app/loading/model-requests';
import { groupPickedFiles } from '../app/loading/picked-files';
import { importerFor } from '../app/loading/review-imports';
import type { Session } from '../app/session';

/** Whether files replace the open models or join them. */
export type OpenMode = 'open' | 'add';

const holdsFiles = (event: DragEvent) => event.dataTransfer?.types.includes('Files') ?? false;

async function openFiles(session: Session, given: Iterable<File>, mode: OpenMode): Promise<void> {
  // The first model gives the coordinates, so the same files must open in the same order however they are picked.
  const files = [...given].sort((a, b) => (a.name < b.name ? -1 : 1));
  const opening = openModelsAmong(session, files, mode);
  session.waitForOpeningAfter(opening);
  const importers = await opening;
  for (const [index, file] of files.entries()) {
    const importer = importers[index];
    if (importer) await session.importFile(file, importer);
  }
}

/** Starts to open the files that are models. For each of the others, it gives what imports it into the review. */
async function openModelsAmong(session: Session, files: readonly File[], mode: OpenMode) {
  const importers = await Promise.all(files.map(importerFor));
  const { models, contexts, find } = await groupPickedFiles(files.filter((_, index) => !importers[index]));
  const requests = [...models, ...contexts].map((file) => fromFile(file, find));
  // Context files that come without a model are meant for what is open.
  if (mode === 'open' && models.length > 0) session.open(requests);
  else session.add(requests);
  return importers;
}

/** Creates the page's one file picker, and returns the function that shows it. */
export function createFilePicker(session: Session): (mode: OpenMode) => void {
  const input = Object.assign(document.createElement('input'), {
    type: 'file',
    multiple: true,
    hidden: true,
  });
  document.body.append(input);
  let pendingMode: OpenMode = 'open';
  input.addEventListener('change', () => {
    void openFiles(session, input.files ?? [], pendingMode);
    input.value = '';
    pendingMode = 'open';
  });
  return (mode) => {
    pendingMode = mode;
    input.click();
  };
}

/** Opens files that are dropped anywhere on the page. The signal is true while some are held over it. */
export function listenForDrops(session: Session): ReadonlySignal<boolean> {
  const isOver = signal(false);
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
