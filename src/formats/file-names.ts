/** Turns `house.ifc` into `house-reviewed.ifc`, so that an export never takes its source's name. */
export const exportName = (sourceName: string, suffix: string, extension: string): string =>
  `${sourceName.replace(/\.[^.]*$/, '')}-${suffix}.${extension}`;
