/** Lists the kinds that a `kinds/index.ts` exports, each with the name that records store, in their menu order. */
export function kindsIn<Name extends string, Kind extends { readonly order: number }>(
  kinds: Readonly<Record<Name, Kind>>,
): [Name, Kind][] {
  const entries = Object.entries(kinds) as [Name, Kind][];
  return entries.sort(([, a], [, b]) => a.order - b.order);
}
