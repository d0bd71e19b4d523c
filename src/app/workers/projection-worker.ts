import { packJob, packProjection, type Parcel, unpackJob } from '../../geometry/hidden-lines/parcels';
import { project } from '../../geometry/hidden-lines/project';
import { rehearsal } from '../../geometry/hidden-lines/rehearsal';

/** Each report redraws the panels, which on a small machine takes time from the projection. In milliseconds. */
const BETWEEN_REPORTS = 250;
/** They begin after so many milliseconds, so that a job that is waiting already goes first. */
const REHEARSALS = 50;
const BEFORE_REHEARSALS = 200;

// The engine compiles for the layout of an object, and a copy has that of a message.
let nextRehearsal = setTimeout(
  () => rehearse(structuredClone(packJob(rehearsal())), REHEARSALS),
  BEFORE_REHEARSALS,
);

function answer(job: Parcel, tell?: (fraction: number) => void): Parcel {
  let last = performance.now();
  const report = (fraction: number) => {
    if (performance.now() - last < BETWEEN_REPORTS) return;
    last = performance.now();
    tell?.(fraction);
  };
  return packProjection(project(unpackJob(job), report));
}

/** Code that has never run is several times slower, so the worker practises while a drawing is being chosen. */
function rehearse(job: Parcel, times: number): void {
  answer(job);
  if (times > 1) nextRehearsal = setTimeout(() => rehearse(job, times - 1));
}

addEventListener('message', ({ data }: MessageEvent<Parcel>) => {
  clearTimeout(nextRehearsal);
  // It is copied: the first buffer that a thread gives away makes the engine discard its compiled code.
  postMessage(answer(data, (fraction) => postMessage(fraction)));
});
