import type { SaveState } from '../review/storage/autosave';

export function describeSaveState(state: SaveState): string {
  if (state.kind === 'failed') return `Not saved: ${state.cause}`;
  return state.kind === 'saving' ? 'Saving…' : `Saved ${state.place ?? 'in this browser'}`;
}
