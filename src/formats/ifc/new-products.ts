import { isKindOf } from '../../ifc/product-classes';
import type { Provenance } from '../../ifc/write/edits';
import type { Element } from '../../model/element';
import type { LoadedModel } from '../../model/model';
import type { ReviewRecord } from '../../review/records';
import type { IfcExportContext } from '../../review/registry';

export const provenanceOf = ({ created, author }: ReviewRecord): Provenance => ({
  created: new Date(created),
  author,
});

/** Gives the STEP id of the storey, or in a model without storeys of the building, facility or site. */
export function containerOf(model: LoadedModel, storey: Element | undefined): number | undefined {
  const ofKind = (kind: string) => model.elements.find(({ className }) => isKindOf(className, kind));
  const container = storey ?? ofKind('IfcBuilding') ?? ofKind('IfcFacility') ?? ofKind('IfcSite');
  return container?.expressId;
}

/** Whether the review still has a record exactly as it was read from the model's file. */
export const isUnchanged = (inFile: ReviewRecord, { records, registry }: IfcExportContext): boolean =>
  JSON.stringify(records.get(inFile.id)) === JSON.stringify(registry.parseRecord(inFile));
