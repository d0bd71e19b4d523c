import { pointOutOf } from '../../geometry/axes';
import { unionOf } from '../../geometry/box';
import { shortestGap } from '../../geometry/gap';
import { heightAbove } from '../../geometry/plane';
import { addScaled, distance, tidy, type Vec3 } from '../../geometry/vector';
import { volumeOf } from '../../geometry/volume';
import { InputError } from '../../ifc/input-error';
import type { Element } from '../../model/element';
import type { Arrangement } from '../../review/arrangement';
import type { Command } from '../../review/commands';
import { SHORTEST_MEASUREMENT } from '../../review/markup-changes';
import type { MeasurementKind } from '../../review/markups';
import { clearanceAt } from '../clearance';
import type { Hit } from '../picking';

/** A picked point, with the surface there where the step asks for one. */
export interface Pick {
  readonly point: Vec3;
  readonly hit?: Hit | undefined;
}

export type Measured = Omit<Extract<Command, { type: 'measure' }>, 'type' | 'kind' | 'from' | 'to'> & {
  readonly points: readonly Vec3[];
};

/** How one kind of measurement is taken. */
export interface Method {
  readonly label: string;
  /** What each click picks, and how to ask for it. A point snaps. */
  readonly steps: readonly (readonly [picks: 'point' | 'face' | 'element', hint: string])[];
  /** For a kind that takes any number of points, the fewest. Its last step repeats. */
  readonly fewest?: number;
  /** Throws an InputError that says why there is no result. Without it, the points are the measurement. */
  read?(picks: readonly Pick[], arrangement: Arrangement): Measured;
}

const NEXT = 'Pick the next point.';

export const METHODS: Record<MeasurementKind, Method> = {
  distance: {
    label: 'Distance',
    steps: [
      ['point', 'Pick the first point. It snaps to corners and edges.'],
      ['point', 'Pick the second point, or type a length.'],
    ],
  },
  polyline: {
    label: 'Polyline',
    steps: [
      ['point', 'Pick where it starts.'],
      ['point', NEXT],
      ['point', 'Pick the next point, or the last again to finish.'],
    ],
    fewest: 2,
  },
  angle: {
    label: 'Angle',
    steps: [
      ['point', 'Pick a point on one arm.'],
      ['point', 'Pick the corner of the angle.'],
      ['point', 'Pick a point on the other arm.'],
    ],
  },
  area: {
    label: 'Area',
    steps: [
      ['point', 'Pick the first corner.'],
      ['point', NEXT],
      ['point', NEXT],
      ['point', 'Pick the next corner, or the first to finish.'],
    ],
    fewest: 3,
  },
  perpendicular: {
    label: 'From a face',
    steps: [
      ['face', 'Pick the face to measure square from.'],
      ['point', 'Pick the point to measure to.'],
    ],
    read([face, target]) {
      const { normal } = face!.hit!;
      const { point } = target!;
      const height = heightAbove({ origin: face!.point, normal }, point);
      if (Math.abs(height) < SHORTEST_MEASUREMENT)
        throw new InputError('That point lies in the plane of the face.');
      return { points: [addScaled(point, normal, -height), point] };
    },
  },
  gap: {
    label: 'Shortest gap',
    steps: [
      ['element', 'Pick the first element.'],
      ['element', 'Pick the second element.'],
    ],
    read(picks, arrangement) {
      const [a, b] = picks.map(({ hit }) => hit!.element) as [Element, Element];
      if (a === b) throw new InputError('Pick another element than the first.');
      const points = shortestGap(solidOf(arrangement, a), solidOf(arrangement, b));
      if (!points || distance(...points) < SHORTEST_MEASUREMENT)
        throw new InputError('There is no gap: they touch or overlap.');
      return { points };
    },
  },
  clearance: {
    label: 'Clear size',
    steps: [['face', 'Pick a floor, ceiling or wall for the clear height and width there.']],
    read([spot], arrangement) {
      const points = clearanceAt(arrangement, spot!.hit!);
      if (points.length === 0) throw new InputError('That spot is open above and to the side.');
      return { points };
    },
  },
  level: { label: 'Level', steps: [['point', 'Pick the spot whose level you want.']] },
  coordinates: {
    label: 'Coordinates',
    steps: [['point', 'Pick the point whose coordinates you want.']],
    read([spot], { models }) {
      const axes = models[0]?.whereabouts.mapAxes;
      return { points: [spot!.point], ...(axes && { onMap: tidy(pointOutOf(axes, spot!.point)) }) };
    },
  },
  volume: {
    label: 'Volume',
    steps: [['element', 'Pick the element whose volume you want.']],
    read([spot], arrangement) {
      const { element } = spot!.hit!;
      const volume = volumeOf(solidOf(arrangement, element).fragments);
      if (!volume)
        throw new InputError(
          `${arrangement.revision.labelOf(element)} has no volume, since its surface is not closed.`,
        );
      return { points: [spot!.point], volume };
    },
  },
  slope: {
    label: 'Slope',
    steps: [['face', 'Pick the surface whose slope you want.']],
    read([spot]) {
      if (spot!.hit!.isCap) throw new InputError('That is where a section cuts. Pick a real surface.');
      return { points: [spot!.point], normal: spot!.hit!.normal };
    },
  },
};

function solidOf(arrangement: Arrangement, element: Element) {
  const parts = [...arrangement.revision.withParts([element])];
  return {
    fragments: parts.flatMap((part) => arrangement.fragmentsOf(part)),
    box: unionOf(parts.map((part) => arrangement.boxOf(part))),
  };
}
