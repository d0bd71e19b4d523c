import {
  type Axes,
  axesOutOf,
  pointInto,
  pointOutOf,
  vectorInto,
  vectorOutOf,
} from '../../geometry/math/axes';
import { distance2, type Loop } from '../../geometry/math/polygon';
import type { Transform } from '../../geometry/math/transform';
import { cross, dot, length, negate, normalize, scale, UP, type Vec2 } from '../../geometry/math/vector';
import { type Profile, regionOf, type Solid } from '../../geometry/mesh/solid';
import { readAxes, readTriple } from '../placement';
import type { RecordSource, StepRecord } from '../step/step-file';
import { asId, asIds, asItem, asList, asNumber, typeOf, valueOf } from '../step/values';

type Extrusion = Extract<Solid, { kind: 'extrusion' }>;

/** In the file's units. Undefined unless it is a plain extrusion of a rectangle, a circle or straight sides. */
export function readExtrusion(file: RecordSource, solid: StepRecord): Extrusion | undefined {
  const record = solid.type === 'IFCEXTRUDEDAREASOLID' ? file.record(asId(solid.values[0])) : undefined;
  const profile = record && asItem(record.values[0]) === 'AREA' && readProfile(file, record);
  if (!profile) return undefined;
  const inSolid = readAxes(
    file,
    profile.kind === 'polygon' ? undefined : file.record(asId(record.values[2])),
  );
  const along = scale(normalize(readTriple(file, solid.values[2]) ?? UP), asNumber(solid.values[3]) ?? 0);
  const axes = axesOutOf(readAxes(file, file.record(asId(solid.values[1]))), inSolid);
  return length(along) > 0
    ? { kind: 'extrusion', axes, profile, along: vectorInto(inSolid, along) }
    : undefined;
}

function readProfile(file: RecordSource, { type, values }: StepRecord): Profile | undefined {
  const [first = 0, second = 0] = values.slice(3).map(asNumber);
  if (type === 'IFCRECTANGLEPROFILEDEF') return { kind: 'rectangle', width: first, height: second };
  if (type === 'IFCCIRCLEPROFILEDEF') return { kind: 'circle', radius: first };
  if (type !== 'IFCARBITRARYCLOSEDPROFILEDEF' && type !== 'IFCARBITRARYPROFILEDEFWITHVOIDS') return undefined;
  const loops = values
    .slice(2)
    .flatMap((curves) => asIds(curves).map((id) => readLoop(file, file.record(id))));
  const [outer, ...holes] = loops;
  return outer && loops.every((loop) => loop.length > 2) ? { kind: 'polygon', outer, holes } : undefined;
}

/** Empty for a curve that is not all straight. */
function readLoop(file: RecordSource, curve: StepRecord | undefined): Loop {
  let coordinates: (readonly (number | undefined)[] | undefined)[] = [];
  if (curve?.type === 'IFCPOLYLINE')
    coordinates = asList(curve.values[0]).map((point) => readTriple(file, point));
  if (curve?.type === 'IFCINDEXEDPOLYCURVE') {
    const all = asList(file.record(asId(curve.values[0]))?.values[0]).map((point) =>
      asList(point).map(asNumber),
    );
    const segments = asList(curve.values[1]);
    if (segments.some((segment) => typeOf(segment) !== 'IFCLINEINDEX')) return [];
    const order = segments.flatMap((segment) =>
      asList(valueOf(segment)).map((index) => asNumber(index) ?? 0),
    );
    coordinates = order.length > 0 ? order.map((index) => all[index - 1]) : all;
  }
  const points = coordinates.map((point): Vec2 => [point?.[0] ?? 0, point?.[1] ?? 0]);
  return points.filter((point, i) => distance2(point, points[(i + 1) % points.length]!) > 1e-9);
}

/** Any stretch of an extrusion is an extrusion again. Undefined only where a circle would become an ellipse. */
export function stretchExtrusion(
  { axes, profile, along }: Extrusion,
  stretch: Transform,
): Extrusion | undefined {
  const image = axesOutOf(stretch, axes);
  const direction = vectorOutOf(image, along);
  const normal = normalize(cross(image.x, image.y));
  const x = normalize(image.x);
  const z = dot(normal, direction) < 0 ? negate(normal) : normal;
  const square: Axes = { origin: image.origin, x, y: cross(z, x), z };
  const across = length(image.x);
  const up = length(image.y);
  const isUnsheared = Math.abs(dot(image.x, image.y)) < 1e-9 * across * up;
  const solid = { kind: 'extrusion', axes: square, along: vectorInto(square, direction) } as const;
  if (profile.kind === 'circle') {
    const staysRound = isUnsheared && Math.abs(across - up) < 1e-9 * across;
    return staysRound
      ? { ...solid, profile: { kind: 'circle', radius: profile.radius * across } }
      : undefined;
  }
  if (profile.kind === 'rectangle' && isUnsheared)
    return {
      ...solid,
      profile: { kind: 'rectangle', width: profile.width * across, height: profile.height * up },
    };
  const stretched = (loop: Loop) =>
    loop.map(([u, v]): Vec2 => {
      const [right, upwards] = pointInto(square, pointOutOf(image, [u, v, 0]));
      return [right, upwards];
    });
  const { outer, holes } = regionOf(profile);
  return { ...solid, profile: { kind: 'polygon', outer: stretched(outer), holes: holes.map(stretched) } };
}
