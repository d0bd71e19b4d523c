import type { WebXRCamera } from '@babylonjs/core/XR/webXRCamera';
import type { WebXRSessionManager } from '@babylonjs/core/XR/webXRSessionManager';
import { batch, type ReadonlySignal } from '@preact/signals-core';
import type { OpenReview } from '../src/browser/open-review';
import type { Ray } from '../src/geometry/ray';
import { distance, UP } from '../src/geometry/vector';
import type { Dragger } from '../src/interaction/manipulation/dragger';
import { handleUnderRay } from '../src/interaction/manipulation/handle-shape';
import { pick } from '../src/interaction/picking';
import { entranceStance, stanceNear } from '../src/interaction/walking';
import type { Notice } from '../src/panels/context';
import type { Theme } from '../src/panels/theme';
import type { ReviewDocument } from '../src/review/review-document';
import { Sketch } from '../src/scene/overlay/sketch';
import type { Stage } from '../src/scene/stage';
import { Controller, type ButtonEvent } from './controller';
import { ControllerModel } from './controller-model';
import { dragTip, sketchArc, sketchFade, sketchRay, tipFor } from './cues';
import { tickInHand } from './haptics';
import { HeadsetView } from './headset-view';
import { Locomotion } from './locomotion';
import { HandPanel } from './panel/hand-panel';
import { PlayArea } from './play-area';

export interface HeadsetParts {
  readonly stage: Stage;
  readonly xr: WebXRSessionManager;
  readonly camera: WebXRCamera;
  readonly review: OpenReview;
  readonly theme: ReadonlySignal<Theme>;
  readonly notice: ReadonlySignal<Notice | undefined>;
  /** Where the person stood before the open models changed. */
  readonly lastPlace: Headset['place'];
}

/** Makes a label's 13 pixels a degree and a half high. */
const PIXEL = 0.002;

/** A person in one review. Each frame it reads the controllers, and hands each to the panel, the sticks or the tools. */
export class Headset {
  readonly area: PlayArea;
  readonly panel: HandPanel;
  readonly controllers = new Map<Controller, ControllerModel>();
  /** Undefined until the first tracked frame. */
  head: Ray | undefined;
  private readonly locomotion: Locomotion;
  private readonly view: HeadsetView;
  private readonly stopListening = new AbortController();
  /** The controller whose trigger was pulled last. Only its ray gets the tool's feedback. */
  private active: Controller | undefined;
  private answeredFocus: unknown;
  private wasLoaded: boolean | undefined;

  constructor(private readonly parts: HeadsetParts) {
    const { stage, xr, camera, review } = parts;
    this.area = new PlayArea(stage);
    camera.parent = this.area.node;
    this.locomotion = new Locomotion(this.area);
    this.panel = new HandPanel({ ...parts, leave: () => void xr.exitXRAsync() });
    this.view = new HeadsetView(stage, this.panel);
    this.answeredFocus = review.focus.value;
    if (parts.lastPlace?.document === review.workspace.review.document) {
      this.area.copy(parts.lastPlace.area);
      this.locomotion.hasMoved = true;
    }

    const { signal } = this.stopListening;
    const queue = (kind: ButtonEvent) => (event: XRInputSourceEvent) =>
      this.controllerFor(event.inputSource).events.push(kind);
    xr.session.addEventListener('selectstart', queue('press'), { signal });
    xr.session.addEventListener('selectend', queue('release'), { signal });
    xr.session.addEventListener('squeezestart', queue('squeeze'), { signal });
    xr.session.addEventListener('squeezeend', queue('letGo'), { signal });
    const workingHands = () =>
      [...this.controllers.keys()].filter(
        (hand) => hand === this.active || review.toolbox.isBusyWith(hand.id),
      );
    signal.addEventListener('abort', tickInHand(review.toolbox, workingHands));
    const observer = xr.onXRFrameObservable.add((frame) => batch(() => this.update(frame)));
    signal.addEventListener('abort', () => observer.remove());
  }

  get place(): { document: ReviewDocument; area: PlayArea } | undefined {
    return this.head && { document: this.parts.review.workspace.review.document, area: this.area };
  }

  /** How far a ray goes before it meets the panel, a handle or the model. */
  rangeAlong(ray: Ray): number | undefined {
    const { toolbox, workspace } = this.parts.review;
    const handle = handleUnderRay(toolbox.handles.value, workspace.viewer.value, ray, {
      radius: 0,
      spread: 0.012,
    });
    const toHandle = handle && distance(ray.origin, handle.origin);
    return this.panel.hit(ray)?.along ?? toHandle ?? pick(workspace.arrangement.value, ray)?.along;
  }

  dispose(): void {
    this.stopListening.abort();
    this.parts.review.toolbox.cancel();
    for (const controller of this.controllers.keys()) this.drop(controller);
    this.parts.camera.parent = null;
    for (const part of [this.view, this.panel, this.area.node]) part.dispose();
  }

  private update(frame: XRFrame): void {
    const { xr, review } = this.parts;
    const headPose = frame.getViewerPose(xr.referenceSpace)?.transform;
    if (!headPose) return;
    const sources = [...xr.session.inputSources];
    for (const controller of this.controllers.keys())
      if (!sources.includes(controller.source)) this.drop(controller);
    const controllers = sources.map((source) => this.controllerFor(source));

    this.relocate(this.area.rayOf(headPose));
    for (const controller of controllers) {
      controller.read(frame, xr.referenceSpace, this.area);
      const scrolls =
        controller.ray && !this.locomotion.arcOf(controller) && this.panel.hit(controller.ray, controller);
      if (scrolls || review.toolbox.drag.value) this.locomotion.suspend(controller);
      else this.locomotion.update(controller, this.area.rayOf(headPose), review.workspace.arrangement.value);
    }
    // The sticks may have moved the play area.
    for (const controller of controllers) controller.place(this.area);
    const head = (this.head = this.area.rayOf(headPose));
    this.area.updateNode();
    review.workspace.viewer.value = {
      eye: head.origin,
      forward: head.direction,
      up: UP,
      pixel: PIXEL,
      isImmersed: true,
    };

    const free = controllers.filter((controller) => controller.ray && controller !== this.panel.holder);
    if (!this.active || !free.includes(this.active))
      this.active = free.find(({ source }) => source.handedness === 'right') ?? free[0];
    this.panel.update(controllers, this.active);
    for (const controller of controllers) this.route(controller);
    this.sketch(head);
  }

  /** Puts the person on a floor on arrival, again when the model has finished loading, and where a panel sends them. */
  private relocate(head: Ray): void {
    const { workspace, focus, notify } = this.parts.review;
    if (this.wasLoaded !== workspace.isLoaded.value && !this.locomotion.hasMoved) {
      this.locomotion.goTo(entranceStance(workspace.arrangement.value), head);
    } else if (focus.value && focus.value !== this.answeredFocus) {
      const stance = stanceNear(workspace.arrangement.value, focus.value.box);
      if (stance) this.locomotion.goTo(stance, head);
      else notify({ tone: 'info', text: 'There is no floor to stand on near that.' });
    }
    [this.wasLoaded, this.answeredFocus] = [workspace.isLoaded.value, focus.value];
  }

  private route(controller: Controller): void {
    const { toolbox } = this.parts.review;
    const { pointer, id } = controller;
    const events = controller.events.splice(0);
    if (!pointer || this.locomotion.arcOf(controller)) return toolbox.leave(id);
    if (controller.wasPressed('upper')) toolbox.escape();
    const isBusy = toolbox.isBusyWith(id);
    if (toolbox.dragger.isHeldBy(id)) adjustDrag(controller, toolbox.dragger);
    else if (controller.wasPressed('lower') || controller.wasPressed('stick')) this.panel.toggle(controller);

    // Even the hand with the panel can help to turn what the other has grabbed.
    const joins = toolbox.drag.value?.channel === 'grab' && events.includes('squeeze');
    const isOnPanel = () =>
      controller === this.panel.holder || this.panel.point(controller, events.includes('press'));
    if (!isBusy && !joins && isOnPanel()) return toolbox.leave(id);
    if ((events.includes('press') || events.includes('squeeze')) && !toolbox.drag.value)
      this.active = controller;
    if (controller === this.active || isBusy) toolbox.move(pointer);
    for (const event of events) {
      if (event === 'press' || event === 'squeeze') toolbox[event](pointer);
      else toolbox[event](id);
    }
  }

  private sketch(head: Ray): void {
    const { stage, review } = this.parts;
    const cues = new Sketch(review.workspace.viewer.value, stage.space.origin.value);
    for (const [controller, model] of this.controllers) {
      model.update();
      const arc = this.locomotion.arcOf(controller);
      if (arc) sketchArc(cues, arc);
      else if (controller.ray && controller !== this.panel.holder)
        sketchRay(cues, controller.ray, this.rangeAlong(controller.ray), controller === this.active);
    }
    if (this.locomotion.fade > 0) sketchFade(cues, head, this.locomotion.fade);
    const tried = {
      panel: this.panel.wasSummoned,
      moving: this.locomotion.hasMoved || this.panel.holder !== undefined,
    };
    this.view.set(
      cues,
      [...this.controllers.keys()].flatMap((controller) =>
        review.toolbox.drag.value?.pointerId === controller.id
          ? dragTip(controller, review.toolbox.dragger.settings)
          : tipFor(controller, tried),
      ),
    );
  }

  private controllerFor(source: XRInputSource): Controller {
    let controller = [...this.controllers.keys()].find((known) => known.source === source);
    if (!controller)
      this.controllers.set(
        (controller = new Controller(source)),
        new ControllerModel(controller, this.area.node),
      );
    return controller;
  }

  private drop(controller: Controller): void {
    this.parts.review.toolbox.leave(controller.id);
    this.controllers.get(controller)?.dispose();
    this.controllers.delete(controller);
  }
}

/** The hand that drags cannot reach the panel, so its own buttons stand in. */
function adjustDrag(hand: Controller, dragger: Dragger): void {
  const { usesSteps, isPrecise } = dragger.settings;
  if (hand.wasPressed('stick')) usesSteps.value = !usesSteps.value;
  if (hand.wasPulledBack) isPrecise.value = !isPrecise.value;
  if (hand.wasPressed('lower')) dragger.askForValue();
}
