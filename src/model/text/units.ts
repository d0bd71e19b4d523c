export const LENGTH_UNITS = ['metres', 'millimetres', 'feet'] as const;
export const SLOPE_UNITS = ['percent', 'degrees', 'ratio'] as const;

/** How a person wants values shown. Stored values are always in metres. */
export interface Units {
  readonly lengths: (typeof LENGTH_UNITS)[number];
  readonly slopes: (typeof SLOPE_UNITS)[number];
}

export const METRIC: Units = { lengths: 'metres', slopes: 'percent' };

/** In metres. */
export const FOOT = 0.3048;
/** In metres. */
export const INCH = 0.0254;
