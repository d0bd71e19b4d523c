import { Matrix } from '@babylonjs/core/Maths/math.vector';
import type { ReadonlySignal } from '@preact/signals-core';
import type { OpenReview } from '../src/app/open-review';
import type { Ray } from '../src/geometry/math/ray';
import { DOWN, rotateAboutUp, ZERO } from '../src/geometry/math/vector';
import type { RenderView } from '../src/renderer/gpu/program';
import { type Label, LabelBatch } from '../src/renderer/overlay/label-batch';
import { OverlayBuilder } from '../src/renderer/overlay/overlay-builder';
import { OverlayMesh } from '../src/renderer/overlay/overlay-mesh';
import type { Renderer, RenderLayer } from '../src/renderer/renderer';
import type { Notice } from '../src/ui/notice';
import { drawFade, drawVignette } from './comfort-visuals';
import type { InputRouter } from './input/input-router';
import type { InputSource } from './input/input-source';
import type { InputSources } from './input/input-sources';
import { InputMeshCache } from './input/models/input-mesh-cache';
import { InputSourceModel } from './input/models/input-source-model';
import type { Locomotion } from './locomotion/locomotion';
import type { PlayArea } from './locomotion/play-area';
import type { Tabletop } from './locomotion/tabletop';
import { drawTargetRay, drawTeleportArc } from './pointer-visuals';
import { buttonTips, dragTip, menuTip, scaleTip, tipAtGrip } from './tips';
import type { WindowManager } from './windows/window-manager';

export interface HeadsetViewOptions {
  readonly renderer: Renderer;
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
  /** Takes what WebXR gives in the reference space to the shaders' local coordinates, as of this frame. */
  referenceSpaceToLocal = Matrix.Identity();
  /** What the tips beside the hands say in this frame. */
  tipTexts: readonly string[] = [];
  private readonly meshes: InputMeshCache;
  private readonly pointerBuffer: OverlayMesh;
  private readonly comfortBuffer: OverlayMesh;
  private readonly tips: LabelBatch;

  constructor(private readonly options: HeadsetViewOptions) {
    const { renderer } = options;
    this.meshes = new InputMeshCache(renderer);
    this.pointerBuffer = new OverlayMesh(renderer);
    this.comfortBuffer = new OverlayMesh(renderer);
    this.tips = new LabelBatch(renderer);
    renderer.layers.add(this);
  }

  update(): void {
    const { inputSources, locomotion, windows, playArea, tabletop } = this.options;
    this.placeReferenceSpace();
    this.removeDisconnectedModels();

    const pointers = this.createSketch();
    windows.paint(pointers, inputSources.all);
    const tips = inputSources.all.flatMap((source) => {
      const model = this.modelOf(source);
      model.update(this.referenceSpaceToLocal);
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
    this.tipTexts = tips.map(({ text }) => text);
  }

  drawOver(view: RenderView): void {
    const { gpu } = this.options.renderer;
    // With the depth buffer cleared, what follows is drawn over the building.
    gpu.setDepthWrite(true);
    gpu.clear(null, false, true);
    for (const model of this.models.values()) model.draw(view);
    for (const window of this.options.windows.shown.reverse()) window.draw(view);
    this.pointerBuffer.draw(view, 'front');
    this.tips.draw(view);
    this.comfortBuffer.draw(view, 'any');
  }

  dispose(): void {
    this.options.renderer.layers.delete(this);
    this.meshes.dispose();
    this.pointerBuffer.dispose();
    this.comfortBuffer.dispose();
    this.tips.dispose();
  }

  private createSketch(): OverlayBuilder {
    const { review, renderer } = this.options;
    return new OverlayBuilder(
      review.workspace.navigation.viewer.value,
      renderer.floatingOrigin.position.value,
    );
  }

  private placeReferenceSpace(): void {
    const { renderer, playArea } = this.options;
    const { heading, scale } = playArea.pose;
    renderer.floatingOrigin.follow(playArea.feet);
    // The reference space has Y up and Z backwards.
    const xAxis = rotateAboutUp([scale, 0, 0], heading);
    const yAxis = [0, 0, scale];
    const zAxis = rotateAboutUp([0, -scale, 0], heading);
    const origin = renderer.floatingOrigin.toLocal(playArea.toProject(ZERO));
    this.referenceSpaceToLocal = Matrix.FromArray([...xAxis, 0, ...yAxis, 0, ...zAxis, 0, ...origin, 1]);
  }

  private removeDisconnectedModels(): void {
    for (const source of this.models.keys())
      if (!this.options.inputSources.all.includes(source)) this.models.delete(source);
  }

  private modelOf(source: InputSource): InputSourceModel {
    const known = this.models.get(source);
    if (known) return known;
    const model = new InputSourceModel(source, this.meshes);
    this.models.set(source, model);
    return model;
  }

  private drawPointer(builder: OverlayBuilder, source: InputSource): void {
    const { locomotion, router, raycastDistance } = this.options;
    const arc = locomotion.arcOf(source);
    if (arc) return drawTeleportArc(builder, arc, source.isHandHeld);
    const ray = source.rayInProject;
    const style = { isActive: source === router.active, hasLine: source.isHandHeld };
    if (ray && router.isPointing(source)) drawTargetRay(builder, ray, raycastDistance(ray), style);
  }

  private tipsFor(source: InputSource, model: InputSourceModel, builder: OverlayBuilder): Label[] {
    const { review, renderer, notice, windows, router } = this.options;
    const { drag, dragger } = review.toolbox;
    const { settings } = review.workspace;
    // The dock says all this to a person who can only select.
    if (!source.hasOwnControls) return [];
    if (drag.value?.pointerId === source.id) return dragTip(builder, source, dragger.settings);
    // With no window in the hand, there is nowhere else to read why something did not work.
    if (notice.value && !windows.handWindow.isShown && source === router.active)
      return tipAtGrip(builder, source, notice.value.text, DOWN);
    if (source === windows.holder) return [];
    if (settings.guide.value === 'wanted' && !source.isHand)
      return buttonTips(
        builder,
        source,
        model.buttonPositions(renderer.floatingOrigin.position.value),
        settings,
      );
    const needsMenuTip = !windows.wasSummoned && source.handedness !== settings.mainHand.value;
    return needsMenuTip ? menuTip(builder, source) : [];
  }
}
