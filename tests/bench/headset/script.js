// Runs in the page, bundled with what it imports.
import { arrive, drag, measure, openPanels, scroll, sweep, teleport, type } from './activities.js';
import { BUILDS } from './builds.js';
import { Person } from './person.js';
import { addMarkups, stationsIn } from './stations.js';

/** What is done at each station. */
const ROUND = [
  ['Teleporting', arrive],
  ['Dragging', drag],
  ['Measuring', measure],
  ['Typing', type],
  ['Scrolling', scroll],
  ['Sweeping', sweep],
  ['Teleporting', teleport],
];
/** Promise callbacks that are chained up to this deep count as part of the frame that started them. */
const MICROTASK_DEPTH = 30;

function afterMicrotasks(callback, depth = MICROTASK_DEPTH) {
  queueMicrotask(depth === 0 ? callback : () => afterMicrotasks(callback, depth - 1));
}

/**
 * Takes one step of a script after each frame, and tells `onFrame` the milliseconds of the app's frame callbacks and
 * of the microtasks that they queued. The emulator's own part of a frame is left out.
 */
function play(steps, onFrame = () => undefined) {
  const session = window.sitewalkProbe.emulator.activeSession;
  const request = Object.getPrototypeOf(session).requestAnimationFrame.bind(session);
  return new Promise((resolve, reject) => {
    let time;
    const finish = (settle, result) => {
      delete session.requestAnimationFrame;
      steps = undefined;
      settle(result);
    };
    function endFrame() {
      onFrame(time);
      time = undefined;
      try {
        if (steps.next().done) finish(resolve);
      } catch (error) {
        finish(reject, error);
      }
    }
    function timeMicrotasks() {
      const start = performance.now();
      afterMicrotasks(() => {
        time += performance.now() - start;
        endFrame();
      });
    }
    session.requestAnimationFrame = (callback) =>
      request((...parts) => {
        if (!steps) return callback(...parts);
        if (time === undefined) {
          queueMicrotask(timeMicrotasks);
          performance.mark('frame start');
        }
        const start = performance.now();
        try {
          callback(...parts);
        } finally {
          time = (time ?? 0) + performance.now() - start;
        }
      });
  });
}

let person;
let stations;

/** Adaptive quality is held at its ceiling, where a fast headset would leave it. */
export async function setUp(buildName) {
  const build = BUILDS[buildName];
  build.quality().report = () => undefined;
  person = new Person(build);
  stations = stationsIn(window.sitewalkProbe.session.current.value.workspace.models[0]);
  addMarkups(stations);
  await play(openPanels(person));
}

/** Gives each frame's activity, time and uploads, and how often each activity had its effect. */
export async function review(stationCount = stations.length) {
  const frames = [];
  const effects = {};
  let activity;
  function* steps() {
    for (const station of stations.slice(0, stationCount)) {
      for (const [name, perform] of ROUND) {
        activity = name;
        effects[name] = (effects[name] ?? 0) + (yield* perform(person, station));
      }
    }
  }
  let texelsBefore = window.glCounts.texels;
  await play(steps(), (time) => {
    const { texels } = window.glCounts;
    if (activity) frames.push({ activity, time, texels: texels - texelsBefore });
    if (activity) performance.mark('frame');
    texelsBefore = texels;
  });
  return { frames, effects };
}
