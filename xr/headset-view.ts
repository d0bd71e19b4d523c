import { HemisphericLight } from '@babylonjs/core/Lights/hemisphericLight';
import { Color3 } from '@babylonjs/core/Maths/math.color';
import { Vector3 } from '@babylonjs/core/Maths/math.vector';
import { TransformNode } from '@babylonjs/core/Meshes/transformNode';
import { DOWN, ZERO } from '../src/geometry/math/vector';
import type { RenderView } from '../src/renderer/gpu/program';
import { type Label, Labels } from '../src/renderer/overlay/labels';
import { Sketch } from '../src/renderer/overlay/sketch';
import { SketchBuffer } from '../src/renderer/overlay/sketch-buffer';
import type { RenderLayer } from '../src/renderer/renderer';
import { sketchArc, sketchFade, sketchRay, sketchVignette } from './cues';
import type { Headset, HeadsetParts } from './headset';
import type { Controller } from './input/controller';
import { ControllerModel } from './input/controller-model';
import { buttonTips, dragTip, menuTip, onHand, tipAt } from './tips';

/** Draws what belongs to the person: hands, windows, rays and tips. None of it is ever lost in a wall. */
export class HeadsetView implements RenderLayer {
  readonly models = new Map<Controller, ControllerModel>();
  /** The parent of whatever is placed by a tracked pose. */
  private readonly room: TransformNode;
  private readonly cues: SketchBuffer;
  private readonly veils: SketchBuffer;
  private readonly tips: Labels;
  private readonly light: HemisphericLight;

  constructor(
    private readonly parts: HeadsetParts,
    private readonly headset: Headset,
  ) {
    const { renderer, camera } = parts;
    camera.parent = this.room = new TransformNode('room', renderer.scene);
    this.cues = new SketchBuffer(renderer);
    this.veils = new SketchBuffer(renderer);
    this.tips = new Labels(renderer);
    this.light = new HemisphericLight('controllers', new Vector3(0.2, 1, 0.3), renderer.scene);
    this.light.groundColor = new Color3(0.35, 0.35, 0.38);
    renderer.layers.add(this);
  }

  update(): void {
    const { renderer, review } = this.parts;
    const { controllers, locomotion, windows, area, tabletop } = this.headset;
    this.placeRoom();
    for (const [controller, model] of this.models)
      if (!controllers.includes(controller)) this.models.delete((model.dispose(), controller));
    const [cues, veils] = [0, 1].map(
      () => new Sketch(review.workspace.navigation.viewer.value, renderer.space.origin.value),
    ) as [Sketch, Sketch];
    windows.paint(cues, controllers);
    const tips = controllers.flatMap((controller) => {
      if (!this.models.has(controller))
        this.models.set(controller, new ControllerModel(controller, this.room));
      this.models.get(controller)!.update();
      const arc = locomotion.arcOf(controller);
      const { ray } = controller;
      if (arc) sketchArc(cues, arc);
      else if (ray && this.headset.isPointing(controller))
        sketchRay(cues, ray, this.headset.rangeAlong(ray), controller === this.headset.active);
      return this.tipsFor(controller, cues);
    });
    if (tabletop.bar)
      tips.push(tipAt(area.toProject(tabletop.bar), `1:${Number(area.placement.scale.toPrecision(2))}`));
    if (locomotion.vignette > 0) sketchVignette(veils, locomotion.vignette);
    if (locomotion.fade > 0) sketchFade(veils, locomotion.fade);
    this.cues.set(cues);
    this.veils.set(veils);
    this.tips.set(tips, cues.viewer);
  }

  draw(): void {
    this.parts.renderer.gpu.setDepthWrite(true);
    this.parts.renderer.gpu.clear(null, false, true);
  }

  drawOver(view: RenderView): void {
    for (const window of this.headset.windows.shown.reverse()) window.draw(view);
    this.cues.draw(view, 'front');
    this.tips.draw(view);
    this.veils.draw(view, 'any');
  }

  dispose(): void {
    this.parts.renderer.layers.delete(this);
    this.parts.camera.parent = null;
    for (const part of [...this.models.values(), this.cues, this.veils, this.tips, this.light, this.room])
      part.dispose();
  }

  private placeRoom(): void {
    const { space } = this.parts.renderer;
    const { area } = this.headset;
    const { room } = this;
    space.follow(area.feet);
    room.position = space.toScene(area.toProject(ZERO));
    room.rotation.y = area.placement.heading;
    room.scaling.setAll(area.placement.scale);
    room.computeWorldMatrix(true);
  }

  private tipsFor(controller: Controller, cues: Sketch): Label[] {
    const { review, renderer, notice } = this.parts;
    const { windows } = this.headset;
    const { drag, dragger } = review.toolbox;
    const { settings } = review.workspace;
    if (drag.value?.pointerId === controller.id) return dragTip(cues, controller, dragger.settings);
    // With no window in the hand, there is nowhere else to read why something did not work.
    if (notice.value && !windows.hand.hanging && controller === this.headset.active)
      return onHand(cues, controller, notice.value.text, DOWN);
    if (controller === windows.holder) return [];
    if (settings.guide.value === 'wanted' && !controller.isHand)
      return buttonTips(cues, controller, this.models.get(controller)!.buttonsIn(renderer.space), settings);
    return !windows.wasSummoned && controller.source.handedness !== settings.mainHand.value
      ? menuTip(cues, controller)
      : [];
  }
}
