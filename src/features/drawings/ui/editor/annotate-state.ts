import { signal } from '@preact/signals-core';
import type { Vec3 } from '../../../../geometry/math/vector';
import { kindsIn } from '../../../../registry/kinds';
import { type AnnotateOptions, DEFAULT_ENCLOSURE, type PickingMode } from '../../annotations/annotation-kind';
import { DEFAULT_BLOCK } from '../../annotations/blocks';
import { freeStep } from '../../annotations/kind-parts';
import * as ANNOTATION_KINDS from '../../annotations/kinds';
import { type Annotation, STANDARD_STYLE } from '../../records';

/** A mode of the Annotate tool. */
export interface AnnotateMode extends PickingMode {
  /** The kind of annotation that it adds. It is undefined for the modes that select and add a viewport. */
  readonly kind: Annotation['kind'] | undefined;
}

export const SELECT_MODE: AnnotateMode = {
  label: 'Select',
  steps: [freeStep('Pick an annotation, or the border of a viewport.')],
  picks: 'points',
  option: undefined,
  kind: undefined,
};

export const VIEWPORT_MODE: AnnotateMode = {
  label: 'Viewport',
  steps: [freeStep('Pick a corner of the viewport.'), freeStep('Pick the opposite corner.')],
  picks: 'points',
  option: undefined,
  kind: undefined,
};

/** Every mode, in the order of the menu. */
export const ANNOTATE_MODES: readonly AnnotateMode[] = [
  SELECT_MODE,
  ...kindsIn(ANNOTATION_KINDS).flatMap(([kind, { modes }]) => modes.map((mode) => ({ ...mode, kind }))),
  VIEWPORT_MODE,
];

/** The Annotate tool's mode, options and picked points. The editor holds them, since its panels change them too. */
export class AnnotateState {
  readonly mode = signal(SELECT_MODE);
  /** The points that have been picked so far, in project coordinates. */
  readonly points = signal<readonly Vec3[]>([]);
  /** The id of the style that new annotations get. */
  readonly style = signal(STANDARD_STYLE.id);
  readonly direction = signal<AnnotateOptions['direction']>('aligned');
  readonly enclosure = signal(DEFAULT_ENCLOSURE);
  readonly block = signal<string>(DEFAULT_BLOCK);

  get options(): AnnotateOptions {
    return { direction: this.direction.value, enclosure: this.enclosure.value, block: this.block.value };
  }
}
