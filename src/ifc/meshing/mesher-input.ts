import type { Axes } from '../../geometry/math/axes';
import { Alignments } from '../alignment/alignments';
import { sweepSections } from '../alignment/sectioned-solid';
import { type IfcSource, takeInStep } from '../source/parse-ifc-source';
import { plainBytes } from '../source/plain-bytes';
import { integer, item, type Reference } from '../step/values';
import { metresPerUnit } from '../units';
import { Patch } from '../write/patch';
import type { MesherName } from './mesher';

/** How far a swept solid's chords may stray from its curve, in metres. */
const CHORD_TOLERANCE = 0.003;

export interface MesherInput {
  readonly bytes: Uint8Array;
  readonly warnings: string[];
}

/**
 * The file as the meshers get it. What lies along an alignment is worked out here and handed over as plain
 * geometry, because web-ifc puts it metres too high and ifc-lite leaves much of it out.
 */
export function mesherInput(source: IfcSource, mesher: MesherName): MesherInput {
  // For meshing, a string need only end in the right place, and web-ifc finds that as we do.
  const plain = plainBytes(source, { keepsStrings: mesher === 'web-ifc' });
  if (
    !['IfcLinearPlacement', 'IfcSectionedSolidHorizontal'].some(
      (type) => source.step.idsOfType(type).length > 0,
    )
  ) {
    return { bytes: plain, warnings: [] };
  }
  const patch = new Patch(plain === source.step.bytes ? source.step : takeInStep(plain).step);
  const unresolved = resolveAlignments(patch);
  const warning = `Placements or solids on an alignment of an unsupported kind: ${unresolved}. Their positions may be inexact.`;
  return { bytes: patch.toBytes(), warnings: unresolved > 0 ? [warning] : [] };
}

/** Returns how many it had to leave to the meshers. */
function resolveAlignments(patch: Patch): number {
  const { step, records } = patch;
  const alignments = new Alignments(step);
  const tolerance = CHORD_TOLERANCE / metresPerUnit(step);
  let unresolved = 0;
  for (const placement of step.recordsOfType('IfcLinearPlacement')) {
    const axes = alignments.localAxes(placement);
    if (axes)
      patch.replace(placement.id, 'IfcLocalPlacement', placement.values[0] ?? null, addAxes(patch, axes));
    else unresolved++;
  }
  for (const solid of step.recordsOfType('IfcSectionedSolidHorizontal')) {
    const swept = sweepSections(step, alignments, solid, tolerance);
    if (!swept) {
      unresolved++;
      continue;
    }
    const triangles = swept.triangles.map((corners) => corners.map((corner) => integer(corner + 1)));
    const points = records.add('IfcCartesianPointList3D', swept.points, null);
    patch.replace(solid.id, 'IfcTriangulatedFaceSet', points, null, item('T'), triangles, null);
  }
  return unresolved;
}

function addAxes({ records }: Patch, { origin, x, z }: Axes): Reference {
  const directions = [z, x].map((axis) => records.add('IfcDirection', axis));
  return records.add('IfcAxis2Placement3D', records.add('IfcCartesianPoint', origin), ...directions);
}
