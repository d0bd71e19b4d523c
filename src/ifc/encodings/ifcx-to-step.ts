import { derivedGlobalId } from '../global-id';
import { InputError } from '../input-error';
import { Dictionary } from '../schemas/dictionary';
import { layerFor } from './ifcx-layer';
import { nameOf, ProductWriter } from './ifcx-products';
import { readIfcxTree } from './ifcx-tree';
import { MeshFile } from './mesh-file';
import type { Translation } from './translate';

export async function ifcxToStep(json: unknown): Promise<Translation> {
  const tree = readIfcxTree(json);
  const dictionary = await Dictionary.of('IFC4X3');
  const project = tree.products.find(({ className }) => className === 'IfcProject');
  const products = tree.products.filter(({ className }) => className !== 'IfcProject');
  if (products.length === 0 && tree.imports.length > 0)
    throw new InputError(
      `this is a layer with no model of its own. Open it together with ${tree.imports.at(-1)}`,
    );
  const file = new MeshFile(
    dictionary,
    project ? nameOf(project) : '',
    project?.globalId ?? derivedGlobalId(tree.header.id ?? ''),
  );
  const writer = new ProductWriter(file, dictionary);
  for (const product of products) writer.add(product);
  writer.relate();
  const warnings = [
    ...(tree.imports.length > 0
      ? [`Layers that it imports were not fetched: ${tree.imports.join(', ')}.`]
      : []),
    ...[...new Set(writer.damaged)].map(
      (product) => `A mesh of ${nameOf(product)} (${product.globalId}) is damaged, and was left out.`,
    ),
  ];
  const byNumber = new Map([...writer.references].map(([product, { ref }]) => [ref, product]));
  return {
    bytes: file.toBytes('IFCX'),
    origin: {
      format: 'IFCX',
      warnings,
      layerFor: (edits, baseName) => layerFor(tree, byNumber, edits, baseName),
    },
  };
}
