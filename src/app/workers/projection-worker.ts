import { type Endpoint, expose, transfer, wrap } from 'comlink';
import {
  type PackedProjectionData,
  packProjection,
  transferablesOf,
  unpackJob,
} from '../../geometry/hidden-lines/packing';
import { projectHiddenLines, type ProjectionProgress } from '../../geometry/hidden-lines/project';

/** Each report redraws the panels, which on a small machine takes time from the projection. In milliseconds. */
const MIN_REPORT_INTERVAL = 250;

// The types describe a window, whose postMessage differs from a worker's.
const reportToPage = wrap<ProjectionProgress>(self as unknown as Endpoint);

function throttledProgress(): ProjectionProgress {
  let lastReport = performance.now();
  return (fraction) => {
    if (performance.now() - lastReport < MIN_REPORT_INTERVAL) return;
    lastReport = performance.now();
    void reportToPage(fraction);
  };
}

/** Projects hidden lines off the main thread. */
export class ProjectionService {
  project(job: PackedProjectionData): PackedProjectionData {
    const report = throttledProgress();
    const result = packProjection(projectHiddenLines(unpackJob(job), report));
    return transfer(result, transferablesOf(result));
  }
}

expose(new ProjectionService());
