import { createStore, get, keys } from 'idb-keyval';

/** Release 1 stored each review whole, under the key of its first model or the id of a seat. This is only read. */
const oldStore = () => createStore('sitewalk-reviews', 'reviews');

export const oldAutosaveSlots = (): Promise<string[]> => keys<string>(oldStore());

export const readOldAutosave = (slot: string): Promise<unknown> => get<unknown>(slot, oldStore());
