// Runs in the page. Each activity returns how often it had its effect, which shows that the input was not lost.
import { add, distance, normalize } from '../../../src/geometry/math/vector';
import { directionOf, middleOf } from './person.js';

/** Where the person faces while pinning each panel, in radians. None is then in the way of the work. */
const PINNED = { Model: 1.05, Views: 1.9, Properties: -1.9 };
const NOTE = 'Check the gap';
const MOST_SEARCH_FRAMES = 120;
/** How high the controller points for each teleport, in radians. */
const THROWS = [-0.1, -0.5, 0, -0.3, 0.1, -0.6];

const review = () => window.sitewalkProbe.session.current.value;
const countOf = (...types) =>
  [...review().workspace.review.records.value.values()].filter(({ type }) => types.includes(type)).length;
const textOf = ({ layout }) => layout.widgets.value.flatMap(({ lines }) => lines ?? []).join();

/** Leaves three panels pinned, and the tools on the left hand. */
export function* openPanels(person) {
  for (const [title, heading] of Object.entries(PINNED)) {
    yield* person.turnTo(heading);
    yield* person.tap('x-button', 'left');
    for (const label of ['Menu', title, 'Pin']) yield* person.press(label);
  }
  yield* person.turnTo(0);
  yield* person.tap('x-button', 'left');
}

/** Moves the ray outwards from the target, in a spiral, until the move tool lights something up. */
function* findElement(person, target) {
  yield* person.pointAt(() => target);
  const centre = person.aim;
  for (let frame = 0; !review().toolbox.feedback.value.element; frame++) {
    if (frame === MOST_SEARCH_FRAMES) throw new Error('The ray met no element.');
    const radius = 0.004 * frame;
    person.aim = normalize(add(centre, [radius * Math.cos(frame), 0, radius * Math.sin(frame)]));
    yield* person.frame();
  }
}

/** This is the one move that no controller makes. It stands for a jump to a room or to another person. */
export function* arrive(person, station) {
  person.build.playArea().standAt(station);
  yield* person.frame();
  return 0;
}

/** Grabs an element, carries it a metre round through its neighbours, and leaves it a little aside. */
export function* drag(person, station) {
  const before = countOf('move', 'rotate');
  yield* person.press('Move');
  yield* findElement(person, station.target);
  station.aim = person.aim;
  yield* person.set('squeeze', 1);
  yield* person.over(70, (share) => {
    const angle = 2 * Math.PI * share;
    person.reach = [0.3 * Math.sin(angle) + 0.06 * share, 0.25 * (1 - Math.cos(angle)), 0];
  });
  yield* person.set('squeeze', 0);
  return Math.sign(countOf('move', 'rotate') - before);
}

/** The hand stays where the drag left it, so the same aim still meets the element. */
function* pointAtElement(person, station, [x, z] = [0, 0], frames = 5) {
  const start = person.aim;
  const end = add(station.aim, [x, 0, z]);
  yield* person.over(frames, (share) => {
    person.aim = start.map((value, axis) => value + share * (end[axis] - value));
  });
}

/** Takes three distances. The ray sweeps over the model between the picks, and snaps as it goes. */
export function* measure(person, station) {
  const before = countOf('measurement');
  yield* person.press('Measure');
  const ends = [
    [0.25, 0.2],
    [0, -0.45],
    [0.03, 0.05],
  ];
  for (const end of ends) {
    for (const offset of [[0, 0], end]) {
      yield* pointAtElement(person, station, offset, 11);
      yield* person.tap('trigger');
    }
  }
  return countOf('measurement') - before;
}

export function* type(person, station) {
  const before = countOf('note');
  yield* person.press('Note');
  yield* pointAtElement(person, station);
  yield* person.tap('trigger');
  person.reach = [0, 0, 0];
  for (const letter of NOTE) yield* person.press(letter === ' ' ? 'Space' : letter);
  yield* person.press('Pin note');
  return countOf('note') - before;
}

/** Holds the stick down and then up on the model's tree, which the drag has opened at its element. */
export function* scroll(person) {
  const tree = person.windowTitled('Model');
  yield* person.turnTo(PINNED.Model + 0.6);
  yield* person.pointAt(() => middleOf(tree, { x: 0, y: 0, width: 1000, height: 1340 }));
  let steps = 0;
  let text = textOf(tree);
  for (const forward of [-1, 1]) {
    person.pushStick(0, forward);
    yield* person.over(40, () => {
      if (textOf(tree) !== text) steps++;
      text = textOf(tree);
    });
  }
  person.pushStick(0, 0);
  yield* person.turnTo(0);
  return steps;
}

/** Carries an upright plane forwards, tips it level, lowers it through the storey, and takes it back with Undo. */
export function* sweep(person) {
  yield* person.press('Section');
  yield* person.press('Sweeping');
  person.aim = directionOf(0, 0);
  yield* person.frame();
  yield* person.set('trigger', 1);
  yield* person.over(30, (share) => {
    person.reach = [0, 0.5 * share, 0];
  });
  yield* person.over(15, (share) => {
    person.aim = directionOf(0, -1.55 * share);
  });
  yield* person.over(30, (share) => {
    person.reach = [0, 0.5, -0.6 * share];
  });
  yield* person.set('trigger', 0);
  const sections = countOf('section');
  person.reach = [0, 0, 0];
  yield* person.press('Undo');
  return sections;
}

/** Aims, teleports and snap-turns, six times. An arc that ends on a wall moves nobody. */
export function* teleport(person) {
  let landings = 0;
  for (const pitch of THROWS) {
    const before = person.eye;
    person.aim = directionOf(-0.1, -0.8);
    person.pushStick(0, 1);
    yield* person.over(12, (share) => {
      person.aim = directionOf(-0.1, -0.8 + share * (pitch + 0.8));
    });
    for (const sideways of [0, 1, 0]) {
      person.pushStick(sideways, 0);
      yield* person.frame();
    }
    if (distance(before, person.eye) > 0.5) landings++;
  }
  return landings;
}
