import { readFileSync } from 'node:fs';
import { boxCentre } from '../../src/geometry/math/box';
import { add, normalize } from '../../src/geometry/math/vector';
import { snap } from '../../src/interaction/raycast';
import { loadModel } from '../../src/model/load-model';
import { Revision } from '../../src/review/edits/revision';
import { SceneState } from '../../src/review/scene/scene-state';
import { pathOf } from './models.js';

const RAYS = 4000;
const ROUNDS = 5;

/** Milliseconds for one pick with snapping, as the median of several rounds over the same rays. */
export async function timePicks(name) {
  const { model } = await loadModel(name, readFileSync(pathOf(name)));
  const sceneState = new SceneState(new Revision([model]), new Map());
  const doors = model.solids.filter(({ className }) => className === 'IfcDoor');
  // From beside doors all over the model, in directions that spiral evenly round.
  const rays = Array.from({ length: RAYS }, (_, i) => ({
    origin: add(boxCentre(doors[(i * 7919) % doors.length].box), [0.7, 0.7, 0.5]),
    direction: normalize([Math.cos(i * 2.39996), Math.sin(i * 2.39996), 0.6 * Math.sin(i)]),
  }));
  const times = Array.from({ length: ROUNDS }, () => {
    const start = performance.now();
    for (const ray of rays) snap(sceneState, ray, { radius: 0, spread: 0.012 });
    return (performance.now() - start) / RAYS;
  });
  return times.sort((a, b) => a - b)[ROUNDS >> 1];
}
