/** The first and last code points of the Latin letters, punctuation and signs that the first view's font holds. */
export const LATIN_RANGES = [
  [0x20, 0x17f],
  [0x2010, 0x2044],
  [0x20ac, 0x20ac],
  [0x2190, 0x2193],
  [0x2212, 0x2212],
] as const;
