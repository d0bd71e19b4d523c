import { describe, expect, it } from 'vitest';
import * as indices from '../../../src/ifc/schemas/attribute-indices';
import { SchemaDictionary } from '../../../src/ifc/schemas/dictionary';

describe.each(['IFC2X3', 'IFC4', 'IFC4X3'])('the attribute indices in %s', (schema) => {
  it('are those of the schema', async () => {
    const dictionary = await SchemaDictionary.of(schema);
    for (const [className, attributes] of Object.entries(indices)) {
      const names = dictionary.classNamed(className)?.attributes.map(({ name }) => name) ?? [];
      for (const [name, index] of Object.entries(attributes)) {
        // The newest schema has every attribute, and an older one may lack some.
        if (schema !== 'IFC4X3' && !names.includes(name)) continue;
        expect(names.indexOf(name), `${className}.${name}`).toBe(index);
      }
    }
  });
});
