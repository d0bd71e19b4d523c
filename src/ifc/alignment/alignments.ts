import { type Axes, axesFromLocal, pointFromLocal } from '../../geometry/math/axes';
import { ZERO } from '../../geometry/math/vector';
import { readAxisPlacement, worldAxes } from '../placement';
import { IfcLinearPlacement, IfcPlacement, IfcPointByDistanceExpression } from '../schemas/attribute-indices';
import { type EntityInstance, follow } from '../step/entity-instance';
import type { StepFile } from '../step/step-file';
import { asId, asNumber } from '../step/values';
import { type AlignmentCurve, isLengthMeasure, readAlignmentCurve } from './curve';

/** An IfcPointByDistanceExpression, in the file's units. */
export interface Station {
  readonly distance: number;
  /** The offsets along the curve, to its left, and upwards. */
  readonly offset: readonly [number, number, number];
  readonly curve: number | undefined;
}

/** Works out where things stand along a file's roads and railways. */
export class Alignments {
  private readonly curves = new Map<number | undefined, AlignmentCurve | undefined>();

  constructor(private readonly step: StepFile) {}

  curve(id: number | undefined): AlignmentCurve | undefined {
    if (!this.curves.has(id)) this.curves.set(id, readAlignmentCurve(this.step, this.step.instance(id)));
    return this.curves.get(id);
  }

  /** Reads the location of an IfcAxis2PlacementLinear. */
  stationOf(axisPlacement: EntityInstance | undefined): Station | undefined {
    const point = follow(this.step, axisPlacement, IfcPlacement.Location);
    if (point?.type !== 'IFCPOINTBYDISTANCEEXPRESSION') return undefined;
    const { values } = point;
    if (!isLengthMeasure(values[IfcPointByDistanceExpression.DistanceAlong])) return undefined;
    const [distance = 0, left = 0, up = 0, along = 0] = values.map(asNumber);
    return {
      distance,
      offset: [along, left, up],
      curve: asId(values[IfcPointByDistanceExpression.BasisCurve]),
    };
  }

  /** Gives the axes of an IfcLinearPlacement, relative to its parent placement. */
  localAxes(placement: EntityInstance): Axes | undefined {
    const { step } = this;
    const cartesian = follow(step, placement, IfcLinearPlacement.CartesianPosition);
    if (cartesian) return readAxisPlacement(step, cartesian);
    const relative = follow(step, placement, IfcLinearPlacement.RelativePlacement);
    const station = this.stationOf(relative);
    if (!station) return undefined;
    const axesAt = this.curve(station.curve);
    if (!axesAt) return undefined;
    const onCurve = axesAt(station.distance);
    const rotated = axesFromLocal(onCurve, { ...readAxisPlacement(step, relative), origin: ZERO });
    const origin = pointFromLocal(onCurve, station.offset);
    return origin.every(Number.isFinite) ? { ...rotated, origin } : undefined;
  }

  /** Gives the axes of an IfcLinearPlacement in the project. Returns undefined for any other kind of placement. */
  worldAxes(placement: EntityInstance | undefined): Axes | undefined {
    if (placement?.type !== 'IFCLINEARPLACEMENT') return undefined;
    const local = this.localAxes(placement);
    if (!local) return undefined;
    const parent = worldAxes(this.step, asId(placement.values[IfcLinearPlacement.PlacementRelTo]));
    return parent && axesFromLocal(parent, local);
  }
}
