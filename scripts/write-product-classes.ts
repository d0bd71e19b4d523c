// Lists every kind of IfcProduct with its parent, so that opening a model need not load web-ifc's schemas.
import { writeFileSync } from 'node:fs';
import { IFC2X3, IFC4, IFC4X3 } from 'web-ifc';

const parents: Record<string, string> = {};
// The newest schema goes last, so its hierarchy wins where they differ.
for (const schema of [IFC2X3, IFC4, IFC4X3]) {
  for (const [name, entity] of Object.entries(schema) as [string, { prototype: object }][]) {
    if (!(entity.prototype instanceof schema.IfcProduct)) continue;
    parents[name] = (Object.getPrototypeOf(entity) as { name: string }).name;
  }
}
const sorted = Object.fromEntries(Object.entries(parents).sort(([a], [b]) => (a < b ? -1 : 1)));
writeFileSync(
  new URL('../src/ifc/product-classes.json', import.meta.url),
  `${JSON.stringify(sorted, null, 2)}\n`,
);
