import type { Outline } from '../../ifc/outline';
import { roleOf } from '../../ifc/product-classes';
import type { Georeference } from '../../model/federation';
import type { ModelTraits, ModelVersion } from './project';

const SAMPLE_SIZE = 32;

/** What is known of a file before it is meshed. That is enough to find its project. */
export interface ModelFacts extends Omit<ModelVersion, 'since'> {
  readonly ifcProject: string;
  /** The GlobalIds of its physical elements. Storeys are left out, since they often come from a template. */
  readonly elementIds: ReadonlySet<string>;
  readonly georeference: Georeference;
}

/** A file with the key that it has in a project. */
export interface KeyedFacts extends ModelFacts {
  readonly key: string;
}

export function factsOf(file: Omit<ModelVersion, 'since'>, outline: Outline): ModelFacts {
  const elementIds = new Set<string>();
  for (const { id, globalId, className, hasBody } of outline.products) {
    if (hasBody && id === globalId && roleOf(className) === 'physical') elementIds.add(id);
  }
  const georeference = { mapAxes: outline.mapAxes, location: outline.location };
  return { ...file, ifcProject: outline.projectId, elementIds, georeference };
}

export function traitsOf({ ifcProject, elementIds, georeference }: ModelFacts): ModelTraits {
  return { ifcProject, sampleIds: sampleOf([...elementIds]), georeference };
}

/** Picks ids that are spread evenly over the list. */
export function sampleOf(ids: readonly string[]): string[] {
  const step = Math.ceil(ids.length / SAMPLE_SIZE);
  return ids.filter((_, index) => index % step === 0);
}

/** Estimates the fraction of a model's elements that a file has too. */
export function sharedFraction({ sampleIds }: ModelTraits, file: ModelFacts): number {
  return sampleIds.filter((id) => file.elementIds.has(id)).length / (sampleIds.length || 1);
}
