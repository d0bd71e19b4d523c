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

export function removePreference(name: string): void {
  try {
    localStorage.removeItem(`sitewalk-${name}`);
  } catch {
    // Then it was never stored.
  }
}

export function preferenceNames(prefix: string): string[] {
  try {
    const keys = Object.keys(localStorage).filter((key) => key.startsWith(`sitewalk-${prefix}`));
    return keys.map((key) => key.slice('sitewalk-'.length));
  } catch {
    return [];
  }
}
