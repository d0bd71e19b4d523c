/** Writes a count with its noun, as in `1 clash` and `2 clashes`. */
export const formatCount = (count: number, one: string, many = `${one}s`): string =>
  `${count.toLocaleString('en')} ${count === 1 ? one : many}`;

export const capitalised = (word: string): string => word.charAt(0).toUpperCase() + word.slice(1);

/** Gives the day of an ISO date and time, in its author's time zone. */
export const dayOf = (date: string | undefined): string | undefined => date?.slice(0, 10);
