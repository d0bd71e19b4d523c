import { project, type ProjectionJob } from '../geometry/projection/project';

addEventListener('message', ({ data }: MessageEvent<ProjectionJob>) =>
  postMessage(project(data, (fraction) => postMessage(fraction))),
);
