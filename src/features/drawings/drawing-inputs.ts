import type { LoadedModel } from '../../model/model';
import type { Units } from '../../model/text/units';
import type { Records } from '../../review/records';
import type { Markup } from '../markup';

/** What drawings are made from, besides their projected views. */
export interface DrawingInputs {
  readonly records: Records;
  readonly markups: readonly Markup[];
  readonly models: readonly LoadedModel[];
  readonly units: Units;
  /** Includes the layers that are off, for a format that can hold such a layer. */
  readonly withLayersOff?: boolean;
}
