import { batch, signal } from '@preact/signals-core';
import { fromPlane } from '../../../geometry/math/plane';
import {
  addScaled,
  clamp,
  distance,
  negate,
  tidy,
  UP,
  type Vec2,
  type Vec3,
} from '../../../geometry/math/vector';
import { InputError, messageOf } from '../../../ifc/input-error';
import type { Handle } from '../../../interaction/manipulation/handle';
import { type Camera, cameraOf } from '../../../interaction/navigation/camera';
import { facingFrame } from '../../../interaction/navigation/viewpoint';
import type { Pointer } from '../../../interaction/pointer';
import { raycast } from '../../../interaction/raycast';
import type { Feedback, Tool } from '../../../interaction/tool';
import type { Workspace } from '../../../interaction/workspace';
import { oncePerReview } from '../../../registry/feature-context';
import type { Platform } from '../../../registry/platform';
import type { ViewSettings } from '../../views';
import { photographedView } from '../../views/ui';
import { type IssueState, issueStateOf } from './issue-state';

/** Half the viewfinder's height, and how far over the hand its middle is, in metres. */
const HALF_HEIGHT = 0.1;
const OVER_HAND = 0.18;
const ASPECT = 4 / 3;

/** Takes a picture, and raises an issue with it or adds it to one. In a headset the hand holds a frame to look through. */
export class IssueTool implements Tool {
  /** The issue that gets the next picture, if that is not a new one. */
  readonly addsTo = signal<string | undefined>(undefined);
  private readonly isDeveloping = signal(false);

  constructor(
    private readonly workspace: Workspace,
    private readonly platform: Pick<Platform, 'takePicture'>,
    private readonly issues: IssueState,
  ) {}

  hint(): string {
    if (this.isDeveloping.value) return 'Taking the picture…';
    return this.workspace.navigation.isImmersed.value
      ? 'Look through the frame in your hand, and press to take the picture. Nearer is wider.'
      : 'Set up the view, then pick what the issue is about.';
  }

  handles(): readonly Handle[] {
    return [];
  }

  feedback(pointer: Pointer | undefined): Feedback {
    if (!pointer || this.isDeveloping.value || this.workspace.prompt.asking.value) return {};
    const finder = this.finderOf(pointer);
    return finder
      ? { viewfinder: finder.corners }
      : { element: raycast(this.workspace.scene.committed.value, pointer.ray)?.element };
  }

  /** With nothing selected, the issue is about what is pointed at, or in the middle of the frame. */
  click(pointer: Pointer): void {
    const { selection, prompt } = this.workspace;
    const { committed } = this.workspace.scene;
    if (prompt.asking.value) return;
    const camera = this.finderOf(pointer)?.camera;
    const hit = raycast(
      committed.value,
      camera ? { origin: camera.eye, direction: camera.forward } : pointer.ray,
    );
    if (hit && selection.elements.value.length === 0) selection.change([hit.element], 'click');
    this.shoot(camera);
  }

  shoot(camera = cameraOf(this.workspace.navigation.viewer.value)): void {
    if (this.isDeveloping.value) return;
    this.isDeveloping.value = true;
    photographedView(this.workspace, this.platform, camera)
      .then((view) => this.use(view))
      .catch((error: unknown) =>
        this.workspace.notify(`The picture could not be taken: ${messageOf(error)}.`),
      )
      .finally(() => (this.isDeveloping.value = false));
  }

  escape(): boolean {
    this.addsTo.value = undefined;
    return false;
  }

  private use(view: ViewSettings): void {
    const { workspace } = this;
    const issue = this.addsTo.value;
    if (issue) {
      this.addsTo.value = undefined;
      if (workspace.commands.run({ type: 'save-view', issue, view })) this.issues.open(issue);
      return;
    }
    const answer = (title: string) => {
      if (!title.trim()) throw new InputError('An issue needs a title');
      batch(() => {
        const [id] = workspace.review.run({ type: 'issue', title, view }).keys();
        this.issues.open(id);
      });
    };
    workspace.prompt.ask({
      label: 'Issue title',
      keys: 'text',
      example: 'What is wrong here?',
      picture: view.snapshot,
      answer,
    });
  }

  private finderOf({ grip }: Pointer): { camera: Camera; corners: Vec3[] } | undefined {
    const viewer = this.workspace.navigation.viewer.value;
    if (!grip || !viewer.isImmersed) return undefined;
    const size = viewer.scale ?? 1;
    const frame = facingFrame(viewer, addScaled(grip, UP, OVER_HAND * size));
    const range = distance(viewer.eye, frame.origin);
    const half = range * clamp((HALF_HEIGHT * size) / range, 0.1, 0.7);
    const corners: Vec2[] = [
      [-ASPECT, -1],
      [ASPECT, -1],
      [ASPECT, 1],
      [-ASPECT, 1],
    ];
    const fieldOfView = (360 * Math.atan(half / range)) / Math.PI;
    return {
      camera: {
        eye: tidy(viewer.eye),
        forward: tidy(negate(frame.normal)),
        up: tidy(frame.up),
        fieldOfView,
        aspect: ASPECT,
      },
      corners: corners.map(([x, y]) => fromPlane(frame, [x * half, y * half])),
    };
  }
}

export const issueToolOf = oncePerReview(
  (context) => new IssueTool(context.workspace, context.platform, issueStateOf(context)),
);
