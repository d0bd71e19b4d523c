import { batch, signal } from '@preact/signals-core';
import { InputError, messageOf } from '../../../ifc/input-error';
import type { Handle } from '../../../interaction/manipulation/handle';
import { cameraOf } from '../../../interaction/navigation/camera';
import type { Pointer } from '../../../interaction/pointer';
import { raycast } from '../../../interaction/raycast';
import type { Tool, ToolFeedback } from '../../../interaction/tool';
import type { Workspace } from '../../../interaction/workspace';
import { oncePerReview } from '../../../registry/feature-context';
import type { Platform } from '../../../registry/platform';
import { type CapturedView, type CaptureWorkspace, currentViewWithSnapshot } from '../../views/ui';
import { type IssueState, issueStateOf } from './issue-state';
import { viewfinderOf } from './viewfinder';

/** Captures the view with a snapshot, and raises an issue with it or adds it to one. */
export class IssueTool implements Tool {
  /** The issue that gets the next view. Without one, the view raises a new issue. */
  readonly targetIssueId = signal<string | undefined>(undefined);
  private readonly isCapturing = signal(false);

  constructor(
    private readonly workspace: CaptureWorkspace & Pick<Workspace, 'commands' | 'prompt' | 'notify'>,
    private readonly platform: Pick<Platform, 'takePicture'>,
    private readonly issues: IssueState,
  ) {}

  hint(): string {
    if (this.isCapturing.value) return 'Taking the picture…';
    return this.workspace.navigation.hasGrip.value
      ? 'Look through the frame in your hand, and press to take the picture. Nearer is wider.'
      : 'Set up the view, then pick what the issue is about.';
  }

  handles(): readonly Handle[] {
    return [];
  }

  feedback(pointer: Pointer | undefined): ToolFeedback {
    const { prompt, navigation, scene } = this.workspace;
    if (!pointer || this.isCapturing.value || prompt.state.value) return {};
    const viewfinder = viewfinderOf(pointer, navigation.viewer.value);
    if (viewfinder) return { viewfinder: viewfinder.corners };
    return { element: raycast(scene.committed.value, pointer.ray)?.element };
  }

  /** With nothing selected, the issue is about what is pointed at, or what is in the middle of the viewfinder. */
  click(pointer: Pointer): void {
    const { selection, prompt, navigation, scene } = this.workspace;
    if (prompt.state.value) return;
    const camera = viewfinderOf(pointer, navigation.viewer.value)?.camera;
    const ray = camera ? { origin: camera.eye, direction: camera.forward } : pointer.ray;
    const hit = raycast(scene.committed.value, ray);
    if (hit && selection.elements.value.length === 0) selection.change([hit.element], 'click');
    this.capture(camera);
  }

  capture(camera = cameraOf(this.workspace.navigation.viewer.value)): void {
    if (this.isCapturing.value) return;
    this.isCapturing.value = true;
    currentViewWithSnapshot(this.workspace, this.platform, camera)
      .then((view) => this.store(view))
      .catch((error: unknown) =>
        this.workspace.notify(`The picture could not be taken: ${messageOf(error)}.`),
      )
      .finally(() => {
        this.isCapturing.value = false;
      });
  }

  escape(): boolean {
    this.targetIssueId.value = undefined;
    return false;
  }

  private store(view: CapturedView): void {
    const issueId = this.targetIssueId.value;
    if (issueId) this.addToIssue(issueId, view);
    else this.askForTitle(view);
  }

  private addToIssue(issueId: string, view: CapturedView): void {
    this.targetIssueId.value = undefined;
    const changes = this.workspace.commands.run({ type: 'save-view', issue: issueId, view });
    if (changes) this.issues.open(issueId);
  }

  private askForTitle(view: CapturedView): void {
    this.workspace.prompt.ask({
      label: 'Issue title',
      keys: 'text',
      example: 'What is wrong here?',
      picture: view.snapshot,
      answer: (title) => this.raiseIssue(title, view),
    });
  }

  private raiseIssue(title: string, view: CapturedView): void {
    if (!title.trim()) throw new InputError('An issue needs a title');
    batch(() => {
      const [id] = this.workspace.review.run({ type: 'issue', title, view }).keys();
      this.issues.open(id);
    });
  }
}

export const issueToolOf = oncePerReview(
  (context) => new IssueTool(context.workspace, context.platform, issueStateOf(context)),
);
