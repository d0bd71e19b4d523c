import type { OpenReview } from '../src/app/open-review';
import type { Ray } from '../src/geometry/math/ray';
import { rectContains } from '../src/geometry/math/rect';
import { distance } from '../src/geometry/math/vector';
import { handleUnderRay } from '../src/interaction/manipulation/handle-shape';
import { raycast } from '../src/interaction/raycast';
import type { Paper } from '../src/renderer/overlay/overlay';
import type { PlayArea } from './locomotion/play-area';
import type { WindowManager } from './windows/window-manager';

const HANDLE_TOLERANCE = { radius: 0, spread: 0.012 };

type RaycastTargets = Pick<OpenReview, 'toolbox' | 'workspace' | 'ui'>;

/** Gives how far a ray goes in the project before it hits a window, a handle, paper or the model. */
export function distanceToFirstHit(
  ray: Ray,
  { toolbox, workspace, ui }: RaycastTargets,
  windows: Pick<WindowManager, 'raycast'>,
  playArea: PlayArea,
): number | undefined {
  const windowHit = windows.raycast(playArea.rayToTrackingSpace(ray));
  if (windowHit) return windowHit.distance * playArea.pose.scale;
  const viewer = workspace.navigation.viewer.value;
  const handle = handleUnderRay(toolbox.handles.value, viewer, ray, HANDLE_TOLERANCE);
  if (handle) return distance(ray.origin, handle.origin);
  return distanceToPaper(ray, ui.overlay.paper.value) ?? raycast(workspace.scene.shown.value, ray)?.along;
}

/** Paper stops a ray only while it is being worked on. */
function distanceToPaper(ray: Ray, paper: Paper | undefined): number | undefined {
  if (!paper?.stopsRays) return undefined;
  const hit = paper.surface.intersectRay(ray);
  return hit && rectContains(paper.extent, hit.at) ? hit.along : undefined;
}
