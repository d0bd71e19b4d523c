import { dot, length, normalize, scale, tidy, type Vec3 } from '../../geometry/math/vector';
import type { Snap } from '../../geometry/mesh/snapping';
import { formatDegrees, formatFactor, formatLength } from '../../model/text/format-quantity';
import { parseDegrees, parseFactor, parseLength } from '../../model/text/parse-quantity';
import type { Units } from '../../model/text/units';
import type { Clashes } from './clashes';
import type { Channel, Handle } from './handle';
import { type Motion, STILL } from './motion';
import { stretchedBy } from './trackers';

export interface Drag {
  /** Undefined once the pointer has been let go, and the drag waits for a typed value. */
  readonly pointerId: string | undefined;
  /** As it was when the drag began. */
  readonly handle: Handle;
  readonly channel: Channel;
  /** Where the handle was taken hold of. */
  readonly start: Vec3;
  /** Since the start, and since the update before, both after snapping. */
  readonly total: Motion;
  readonly latest: Motion;
  /** What it has snapped to on another element. */
  readonly snap?: Snap | undefined;
  readonly clashes: Clashes;
}

export interface DragEvent {
  readonly type: 'begin' | 'update' | 'commit' | 'cancel';
  readonly drag: Drag;
}

/** The one number that says how far a drag has come. */
export interface Amount {
  readonly kind: 'length' | 'angle' | 'factor';
  readonly name: string;
  readonly value: number;
  /** The motion for a typed value. */
  motionFor(text: string, units: Units): Motion;
}

/** Undefined for a drag in a plane that has not shown its direction yet. */
export function amountOf({ handle, total }: Pick<Drag, 'handle' | 'total'>): Amount | undefined {
  const { axes, stretches, size, channel } = handle;
  const { offset, rotation } = total;
  if (channel === 'rotate' || rotation.degrees !== 0) {
    const axis = channel === 'rotate' ? axes[0] : rotation.axis;
    // A typed angle goes the way that the drag was going, as a typed length does.
    const motionFor = (text: string) => ({
      ...total,
      rotation: { axis, degrees: parseDegrees(text) * (Math.sign(rotation.degrees) || 1) },
    });
    return { kind: 'angle', name: 'Angle', value: Math.abs(rotation.degrees), motionFor };
  }
  if (stretches) {
    const motionFor = (text: string) => ({ ...STILL, scale: stretchedBy(stretches, parseFactor(text)) });
    return { kind: 'factor', name: 'Scale', value: total.scale[stretches.indexOf(1)]!, motionFor };
  }
  const hasMoved = length(offset) > 0;
  if (!hasMoved && (axes.length === 2 || channel === 'grab')) return undefined;
  const [direction, base] = size ? [axes[0], size.metres] : [hasMoved ? normalize(offset) : axes[0], 0];
  return {
    kind: 'length',
    name: size?.name ?? 'Distance',
    value: base + dot(offset, direction),
    motionFor: (text, units) => ({
      ...STILL,
      offset: tidy(scale(direction, parseLength(text, units) - base)),
    }),
  };
}

export const formatAmount = ({ kind, value }: Pick<Amount, 'kind' | 'value'>, units: Units): string =>
  ({ length: formatLength, angle: formatDegrees, factor: formatFactor })[kind](value, units);
