import { computed, signal } from '@preact/signals-core';
import type { Element } from '../../model/element';
import type { Review } from '../../review/review';
import type { LiveScene } from '../live-scene';
import { colourBy } from './colouring';
import { type Highlight, Highlights } from './highlights';
import type { PropertyIndex } from './property-index';

/** How this person has coloured and highlighted elements. Only the named highlights are part of the review. */
export class ElementStyles {
  readonly highlights: Highlights;
  /** Highlights that lie under the named ones, such as colours that were restored with a camera. */
  readonly baseHighlights = signal<readonly Highlight[]>([]);
  /** The edited elements whose originals are shown as ghosts. */
  readonly ghosts = signal<readonly Element[] | 'all'>([]);
  /** The field or property that elements are coloured by. */
  readonly colouredBy = signal<string | undefined>(undefined);
  readonly colouring = computed(() => {
    const field = this.colouredBy.value;
    const revision = this.scene.revision.value;
    if (field === undefined || !this.scene.isLoaded.value) return undefined;
    const read = this.properties.readerFor(field, revision);
    if (!read) return undefined;
    const solids = revision.elements.filter((each) => each.role === 'physical' && revision.baseBodyOf(each));
    return colourBy(read, solids);
  });

  constructor(
    review: Review,
    private readonly scene: LiveScene,
    private readonly properties: PropertyIndex,
  ) {
    this.highlights = new Highlights(review, scene);
  }
}
