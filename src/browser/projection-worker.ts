import { project, type ProjectionJob } from '../geometry/projection/project';

/** Each report redraws the panels, which on a small machine takes time from the projection. In milliseconds. */
const BETWEEN_REPORTS = 250;

addEventListener('message', ({ data }: MessageEvent<ProjectionJob>) => {
  let last = performance.now();
  const report = (fraction: number) => {
    if (performance.now() - last < BETWEEN_REPORTS) return;
    last = performance.now();
    postMessage(fraction);
  };
  postMessage(project(data, report));
});
