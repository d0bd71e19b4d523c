// Runs in the page.
import { boxCentre, boxDiagonal } from '../../../src/geometry/math/box';
import { add, addScaled, rotateAboutUp } from '../../../src/geometry/math/vector';

/** The stations lie this far through the model's list of doors. */
const SHARES = [0.13, 0.5, 0.87];
/** In metres. */
const STANDING_DISTANCE = 1.5;
const MARKUP_COUNT = 200;

/** Gives places in front of doors, or in a model with none, in front of elements of a door's size or a few times that. */
export function stationsIn({ solids }) {
  const doors = solids.filter(({ className }) => className === 'IfcDoor');
  const isSizeable = ({ box }) => boxDiagonal(box) > 2 && boxDiagonal(box) < 8;
  const marks = (doors.length > 0 ? doors : solids.filter(isSizeable)).toSorted(
    (a, b) => a.expressId - b.expressId,
  );
  return SHARES.map((share, index) => {
    const { box } = marks[Math.floor(share * marks.length)];
    const centre = boxCentre(box);
    const width = box.max[0] - box.min[0];
    const depth = box.max[1] - box.min[1];
    const heading = depth < width ? 0 : Math.PI / 2;
    const forward = rotateAboutUp([0, 1, 0], heading);
    const range = STANDING_DISTANCE + Math.min(width, depth) / 2;
    const feet = addScaled([centre[0], centre[1], box.min[2]], forward, -range);
    // At one station the person works on what is beside the door, which is usually its wall.
    const aside = doors.length > 0 && index === 1 ? Math.max(width, depth) / 2 + 0.15 : 0;
    return { feet, heading, target: add(centre, rotateAboutUp([aside, 0, 0], heading)) };
  });
}

/** Spreads notes, measurements and strokes of 80 points in front of the stations. */
export function addMarkups(stations) {
  for (let i = 0; i < MARKUP_COUNT; i++) {
    const { feet, heading } = stations[Math.floor((i * stations.length) / MARKUP_COUNT)];
    const range = 1 + (i % 10);
    const aside = ((Math.floor(i / 10) % 7) - 3) / 2;
    const at = (step) =>
      add(feet, rotateAboutUp([aside + 0.01 * step, range, 1.6 + 0.2 * Math.sin(step / 5 + i)], heading));
    const commands = [
      { type: 'note', at: at(0), text: `Note ${i}` },
      { type: 'measure', from: at(0), to: at(50) },
      { type: 'sketch', kind: 'stroke', points: Array.from({ length: 80 }, (_, step) => at(step)) },
    ];
    window.sitewalk.run(commands[i % commands.length]);
  }
}
