import type { Axes } from '../../geometry/math/axes';
import { Alignments } from '../alignment/alignments';
import { tessellateSectionedSolid } from '../alignment/sectioned-solid';
import { IfcLinearPlacement } from '../schemas/attribute-indices';
import type { IfcSource } from '../source/ifc-source';
import { normalisedBytes } from '../source/normalised-bytes';
import { parseStepSource } from '../source/parse-step-source';
import { integer, type Reference, stepBoolean } from '../step/values';
import { metresPerUnit } from '../units';
import { Patch } from '../write/patch';
import type { MesherName } from './mesher';

/** How far a swept solid's chords may stray from its curve, in metres. */
const CHORD_TOLERANCE = 0.003;

export interface MesherInput {
  readonly bytes: Uint8Array;
  readonly warnings: string[];
}

const ALIGNMENT_CLASSES = ['IfcLinearPlacement', 'IfcSectionedSolidHorizontal'];

/**
 * Gives the file as a mesher gets it. What lies along an alignment is worked out here and handed over as local
 * placements and triangles, because web-ifc puts it metres too high and ifc-lite leaves much of it out.
 */
export function mesherInput(source: IfcSource, mesher: MesherName): MesherInput {
  const { step } = source;
  // For meshing, a string need only end in the right place, and web-ifc finds that as we do.
  const bytes = normalisedBytes(source, { allowsIrregularStrings: mesher === 'web-ifc' });
  const usesAlignments = ALIGNMENT_CLASSES.some((type) => step.idsOfType(type).length > 0);
  if (!usesAlignments) return { bytes, warnings: [] };
  const patch = new Patch(bytes === step.bytes ? step : parseStepSource(bytes).step);
  const unresolved = resolveAlignments(patch);
  const warning = `Placements or solids on an alignment of an unsupported kind: ${unresolved}. Their positions may be inexact.`;
  return { bytes: patch.toBytes(), warnings: unresolved > 0 ? [warning] : [] };
}

/** Returns how many placements and solids it had to leave to the meshers. */
function resolveAlignments(patch: Patch): number {
  const { step, writer } = patch;
  const alignments = new Alignments(step);
  const tolerance = CHORD_TOLERANCE / metresPerUnit(step);
  let unresolved = 0;
  for (const placement of step.instancesOfType('IfcLinearPlacement')) {
    const axes = alignments.localAxes(placement);
    if (!axes) {
      unresolved++;
      continue;
    }
    const parent = placement.values[IfcLinearPlacement.PlacementRelTo] ?? null;
    patch.replace(placement.id, 'IfcLocalPlacement', parent, addUnroundedAxes(patch, axes));
  }
  for (const solid of step.instancesOfType('IfcSectionedSolidHorizontal')) {
    const mesh = tessellateSectionedSolid(step, alignments, solid, tolerance);
    if (!mesh) {
      unresolved++;
      continue;
    }
    const triangles = mesh.triangles.map((corners) => corners.map((corner) => integer(corner + 1)));
    const points = writer.add('IfcCartesianPointList3D', mesh.points, null);
    patch.replace(solid.id, 'IfcTriangulatedFaceSet', points, null, stepBoolean(true), triangles, null);
  }
  return unresolved;
}

function addUnroundedAxes({ writer }: Patch, { origin, x, z }: Axes): Reference {
  const axis = writer.add('IfcDirection', z);
  const refDirection = writer.add('IfcDirection', x);
  const location = writer.add('IfcCartesianPoint', origin);
  return writer.add('IfcAxis2Placement3D', location, axis, refDirection);
}
