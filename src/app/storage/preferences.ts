/** Preferences are small choices that outlast a visit. If storage is blocked, they last only for this one. */
export function readPreference(name: string): string | undefined {
  try {
    return localStorage.getItem(`sitewalk-${name}`) ?? undefined;
  } catch {
    return undefined;
  }
}

export function writePreference(name: string, value: string): void {
  try {
    localStorage.setItem(`sitewalk-${name}`, value);
  } catch {
    // The caller still holds the value.
  }
}
