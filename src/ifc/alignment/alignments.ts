import { type Axes, axesOutOf, pointOutOf } from '../../geometry/math/axes';
import { ZERO } from '../../geometry/math/vector';
import { readAxes, worldAxes } from '../placement';
import type { StepFile, StepRecord } from '../step/step-file';
import { asId, asNumber, typeOf } from '../step/values';
import { type Alignment, readAlignment } from './curve';

/** An IfcPointByDistanceExpression, in the file's units. */
export interface Station {
  readonly distance: number;
  /** Along, to the left, and upwards. */
  readonly offset: readonly [number, number, number];
  readonly curve: number | undefined;
}

/** Works out where things stand along a file's roads and railways. */
export class Alignments {
  private readonly curves = new Map<number | undefined, Alignment | undefined>();

  constructor(private readonly step: StepFile) {}

  curve(id: number | undefined): Alignment | undefined {
    if (!this.curves.has(id)) this.curves.set(id, readAlignment(this.step, this.step.record(id)));
    return this.curves.get(id);
  }

  /** Of an IfcAxis2PlacementLinear. */
  stationOf(linearAxes: StepRecord | undefined): Station | undefined {
    const point = this.step.record(asId(linearAxes?.values[0]));
    if (point?.type !== 'IFCPOINTBYDISTANCEEXPRESSION' || !typeOf(point.values[0]).endsWith('LENGTHMEASURE'))
      return undefined;
    const [distance = 0, left = 0, up = 0, along = 0] = point.values.map(asNumber);
    return { distance, offset: [along, left, up], curve: asId(point.values[4]) };
  }

  /** An IfcLinearPlacement, relative to its parent placement. */
  localAxes(placement: StepRecord): Axes | undefined {
    const { step } = this;
    const stated = step.record(asId(placement.values[2]));
    if (stated) return readAxes(step, stated);
    const linearAxes = step.record(asId(placement.values[1]));
    const station = this.stationOf(linearAxes);
    const onCurve = station && this.curve(station.curve)?.(station.distance);
    if (!onCurve) return undefined;
    const turned = axesOutOf(onCurve, { ...readAxes(step, linearAxes), origin: ZERO });
    const origin = pointOutOf(onCurve, station.offset);
    return origin.every(Number.isFinite) ? { ...turned, origin } : undefined;
  }

  /** Undefined for any other kind of placement. */
  worldAxes(placement: StepRecord | undefined): Axes | undefined {
    const local = placement?.type === 'IFCLINEARPLACEMENT' ? this.localAxes(placement) : undefined;
    const parent = local && worldAxes(this.step, asId(placement?.values[0]));
    return parent && axesOutOf(parent, local);
  }
}
