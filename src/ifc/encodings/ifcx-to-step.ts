import { derivedGlobalId } from '../global-id';
import { InputError } from '../input-error';
import { SchemaDictionary } from '../schemas/dictionary';
import type { ConvertedFile } from '../source/ifc-source';
import { writeIfcxLayer } from './ifcx-layer';
import { nameOf, ProductWriter } from './ifcx-products';
import { readIfcxTree } from './ifcx-tree';
import { TessellatedFileBuilder } from './tessellated-file';

export async function ifcxToStep(json: unknown): Promise<ConvertedFile> {
  const tree = readIfcxTree(json);
  const dictionary = await SchemaDictionary.of('IFC4X3');
  const project = tree.products.find(({ className }) => className === 'IfcProject');
  const products = tree.products.filter(({ className }) => className !== 'IfcProject');
  if (products.length === 0 && tree.imports.length > 0)
    throw new InputError(
      `this is a layer with no model of its own. Open it together with ${tree.imports.at(-1)}`,
    );
  const projectId = project?.globalId ?? derivedGlobalId(tree.header.id ?? '');
  const file = new TessellatedFileBuilder(dictionary, project ? nameOf(project) : '', projectId);
  const writer = new ProductWriter(file, dictionary);
  for (const product of products) writer.add(product);
  writer.writeRelationships();

  const warnings = [...writer.damaged].map(
    (product) => `A mesh of ${nameOf(product)} (${product.globalId}) is damaged, and was left out.`,
  );
  if (tree.imports.length > 0)
    warnings.unshift(`Layers that it imports were not fetched: ${tree.imports.join(', ')}.`);
  const byExpressId = new Map([...writer.references].map(([product, { ref }]) => [ref, product]));
  return {
    bytes: file.toBytes('IFCX'),
    conversion: {
      format: 'IFCX',
      warnings,
      writeLayer: (edits, baseName) => writeIfcxLayer(tree, byExpressId, edits, baseName),
    },
  };
}
