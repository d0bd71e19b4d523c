/** `1 clash`, `2 clashes`. */
export const counted = (count: number, one: string, many = `${one}s`): string =>
  `${count.toLocaleString('en')} ${count === 1 ? one : many}`;

export const capitalised = (word: string): string => word.charAt(0).toUpperCase() + word.slice(1);

/** The day of a date and time, as its author had it. */
export const dayOf = (date: string | undefined): string | undefined => date?.slice(0, 10);
