/** Small choices that outlast a visit. With storage blocked, they last for this one. */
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
