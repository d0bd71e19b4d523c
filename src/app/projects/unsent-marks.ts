import { uniqueSuffix } from '../../review/storage/file-store';
import { preferenceNames, removePreference, writePreference } from '../storage/preferences';

const prefixOf = (projectId: string) => `unsent ${projectId} `;

/**
 * Notes that this browser has work in a project that the data folder may lack, so that a later visit sends it.
 * Each mark has a name of its own, since another tab may have other work. Returns the function that removes it.
 */
export function markUnsent(projectId: string): () => void {
  const name = prefixOf(projectId) + uniqueSuffix();
  writePreference(name, '');
  return () => removePreference(name);
}

/** Gives a function that removes each of a project's marks. */
export const unsentMarksOf = (projectId: string): (() => void)[] =>
  preferenceNames(prefixOf(projectId)).map((name) => () => removePreference(name));
