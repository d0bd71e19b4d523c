import { itemAt } from '../../geometry/math/lists';
import { dot, length, normalize, roundToNanometre, scale, type Vec3 } from '../../geometry/math/vector';
import type { Snap } from '../../geometry/mesh/snapping';
import { formatDegrees, formatFactor, formatLength } from '../../model/text/format-quantity';
import { parseDegrees, parseFactor, parseLength } from '../../model/text/parse-quantity';
import type { Units } from '../../model/text/units';
import type { Clashes } from './clashes';
import type { Channel, Handle } from './handle';
import { type Motion, NO_MOTION } from './motion';
import { scaleAlong } from './trackers';

export interface Drag {
  /** This is undefined once the pointer has been released, while the drag waits for a typed value. */
  readonly pointerId: string | undefined;
  /** The handle as it was when the drag began. */
  readonly handle: Handle;
  readonly channel: Channel;
  /** Where the handle was taken hold of. */
  readonly start: Vec3;
  /** The motion since the start, after snapping. */
  readonly total: Motion;
  /** The motion since the previous update, after snapping. */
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
export interface DragValue {
  readonly kind: 'length' | 'angle' | 'factor';
  readonly name: string;
  readonly value: number;
  /** The motion for a typed value. */
  motionFor(text: string, units: Units): Motion;
}

/** Returns undefined for a drag in a plane that has not shown its direction yet. */
export function dragValueOf({ handle, total }: Pick<Drag, 'handle' | 'total'>): DragValue | undefined {
  const { axes, scaledAxes, size, channel } = handle;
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
  if (scaledAxes) {
    const motionFor = (text: string) => ({ ...NO_MOTION, scale: scaleAlong(scaledAxes, parseFactor(text)) });
    return { kind: 'factor', name: 'Scale', value: itemAt(total.scale, scaledAxes.indexOf(1)), motionFor };
  }
  const hasMoved = length(offset) > 0;
  if (!hasMoved && (axes.length === 2 || channel === 'grab')) return undefined;
  const direction = hasMoved && !size ? normalize(offset) : axes[0];
  const base = size?.metres ?? 0;
  return {
    kind: 'length',
    name: size?.name ?? 'Distance',
    value: base + dot(offset, direction),
    motionFor: (text, units) => ({
      ...NO_MOTION,
      offset: roundToNanometre(scale(direction, parseLength(text, units) - base)),
    }),
  };
}

const FORMATTERS = { length: formatLength, angle: formatDegrees, factor: formatFactor };

export const formatDragValue = ({ kind, value }: Pick<DragValue, 'kind' | 'value'>, units: Units): string =>
  FORMATTERS[kind](value, units);
