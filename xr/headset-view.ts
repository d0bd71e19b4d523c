import { HemisphericLight } from '@babylonjs/core/Lights/hemisphericLight';
import { Color3 } from '@babylonjs/core/Maths/math.color';
import { Vector3 } from '@babylonjs/core/Maths/math.vector';
import { TransformNode } from '@babylonjs/core/Meshes/transformNode';
import type { WebXRCamera } from '@babylonjs/core/XR/webXRCamera';
import type { ReadonlySignal } from '@preact/signals-core';
import type { OpenReview } from '../src/app/open-review';
import type { Ray } from '../src/geometry/math/ray';
import { DOWN, ZERO } from '../src/geometry/math/vector';
import type { RenderView } from '../src/renderer/gpu/program';
import { type Label, LabelBatch } from '../src/renderer/overlay/label-batch';
import { OverlayBuilder } from '../src/renderer/overlay/overlay-builder';
import { OverlayMesh } from '../src/renderer/overlay/overlay-mesh';
import type { Renderer, RenderLayer } from '../src/renderer/renderer';
import type { Notice } from '../src/ui/notice';
import { drawFade, drawVignette } from './comfort-visuals';
import type { InputRouter } from './input/input-router';
import type { InputSource } from './input/input-source';
import { InputSourceModel } from './input/input-source-model';
import type { InputSources } from './input/input-sources';
import type { Locomotion } from './locomotion/locomotion';
import type { PlayArea } from './locomotion/play-area';
import type { Tabletop } from './locomotion/tabletop';
import { drawTargetRay, drawTeleportArc } from './pointer-visuals';
import { buttonTips, dragTip, menuTip, scaleTip, tipAtGrip } from './tips';
import type { WindowManager } from './windows/window-manager';

export interface HeadsetViewOptions {
  readonly renderer: Renderer;
  readonly camera: WebXRCamera;
  readonly review: Pick<OpenReview, 'workspace' | 'toolbox'>;
  readonly notice: ReadonlySignal<Notice | undefined>;
  readonly playArea: PlayArea;
  readonly inputSources: Pick<InputSources, 'all'>;
  readonly router: Pick<InputRouter, 'active' | 'isPointing'>;
  readonly locomotion: Pick<Locomotion, 'arcOf' | 'vignette' | 'fade'>;
  readonly tabletop: Pick<Tabletop, 'midpointOfHands'>;
  readonly windows: WindowManager;
  readonly raycastDistance: (ray: Ray) => number | undefined;
}

/** Draws what belongs to the person: hands, windows, rays and tips. The building never hides any of it. */
export class HeadsetView implements RenderLayer {
  readonly models = new Map<InputSource, InputSourceModel>();
  /** The parent of every node that is placed by a tracked pose. */
  private readonly trackingSpace: TransformNode;
  private readonly pointerBuffer: OverlayMesh;
  private readonly comfortBuffer: OverlayMesh;
  private readonly tips: LabelBatch;
  private readonly light: HemisphericLight;

  constructor(private readonly options: HeadsetViewOptions) {
    const { renderer, camera } = options;
    this.trackingSpace = new TransformNode('trackingSpace', renderer.scene);
    camera.parent = this.trackingSpace;
    this.pointerBuffer = new OverlayMesh(renderer);
    this.comfortBuffer = new OverlayMesh(renderer);
    this.tips = new LabelBatch(renderer);
    this.light = new HemisphericLight('controllers', new Vector3(0.2, 1, 0.3), renderer.scene);
    this.light.groundColor = new Color3(0.35, 0.35, 0.38);
    renderer.layers.add(this);
  }

  update(): void {
    const { inputSources, locomotion, windows, playArea, tabletop } = this.options;
    this.placeTrackingSpace();
    this.removeDisconnectedModels();

    const pointers = this.createSketch();
    windows.paint(pointers, inputSources.all);
    const tips = inputSources.all.flatMap((source) => {
      const model = this.modelOf(source);
      model.update();
      this.drawPointer(pointers, source);
      return this.tipsFor(source, model, pointers);
    });
    const { midpointOfHands } = tabletop;
    if (midpointOfHands) tips.push(scaleTip(playArea.toProject(midpointOfHands), playArea.pose.scale));

    const comfort = this.createSketch();
    if (locomotion.vignette > 0) drawVignette(comfort, locomotion.vignette);
    if (locomotion.fade > 0) drawFade(comfort, locomotion.fade);

    this.pointerBuffer.set(pointers);
    this.comfortBuffer.set(comfort);
    this.tips.set(tips, pointers.viewer);
  }

  /** Clears the depth buffer, so that what follows is drawn over the building. */
  draw(): void {
    const { gpu } = this.options.renderer;
    gpu.setDepthWrite(true);
    gpu.clear(null, false, true);
  }

  drawOver(view: RenderView): void {
    for (const window of this.options.windows.shown.reverse()) window.draw(view);
    this.pointerBuffer.draw(view, 'front');
    this.tips.draw(view);
    this.comfortBuffer.draw(view, 'any');
  }

  dispose(): void {
    this.options.renderer.layers.delete(this);
    this.options.camera.parent = null;
    for (const model of this.models.values()) model.dispose();
    this.pointerBuffer.dispose();
    this.comfortBuffer.dispose();
    this.tips.dispose();
    this.light.dispose();
    this.trackingSpace.dispose();
  }

  private createSketch(): OverlayBuilder {
    const { review, renderer } = this.options;
    return new OverlayBuilder(
      review.workspace.navigation.viewer.value,
      renderer.floatingOrigin.position.value,
    );
  }

  private placeTrackingSpace(): void {
    const { renderer, playArea } = this.options;
    const { trackingSpace } = this;
    renderer.floatingOrigin.follow(playArea.feet);
    trackingSpace.position = renderer.floatingOrigin.toScene(playArea.toProject(ZERO));
    trackingSpace.rotation.y = playArea.pose.heading;
    trackingSpace.scaling.setAll(playArea.pose.scale);
    trackingSpace.computeWorldMatrix(true);
  }

  private removeDisconnectedModels(): void {
    for (const [source, model] of this.models) {
      if (this.options.inputSources.all.includes(source)) continue;
      model.dispose();
      this.models.delete(source);
    }
  }

  private modelOf(source: InputSource): InputSourceModel {
    const known = this.models.get(source);
    if (known) return known;
    const model = new InputSourceModel(source, this.trackingSpace);
    this.models.set(source, model);
    return model;
  }

  private drawPointer(builder: OverlayBuilder, source: InputSource): void {
    const { locomotion, router, raycastDistance } = this.options;
    const arc = locomotion.arcOf(source);
    if (arc) return drawTeleportArc(builder, arc);
    const ray = source.rayInProject;
    if (ray && router.isPointing(source))
      drawTargetRay(builder, ray, raycastDistance(ray), source === router.active);
  }

  private tipsFor(source: InputSource, model: InputSourceModel, builder: OverlayBuilder): Label[] {
    const { review, renderer, notice, windows, router } = this.options;
    const { drag, dragger } = review.toolbox;
    const { settings } = review.workspace;
    if (drag.value?.pointerId === source.id) return dragTip(builder, source, dragger.settings);
    // With no window in the hand, there is nowhere else to read why something did not work.
    if (notice.value && !windows.handWindow.isShown && source === router.active)
      return tipAtGrip(builder, source, notice.value.text, DOWN);
    if (source === windows.holder) return [];
    if (settings.guide.value === 'wanted' && !source.isHand)
      return buttonTips(builder, source, model.buttonPositions(renderer.floatingOrigin), settings);
    const needsMenuTip = !windows.wasSummoned && source.handedness !== settings.mainHand.value;
    return needsMenuTip ? menuTip(builder, source) : [];
  }
}
