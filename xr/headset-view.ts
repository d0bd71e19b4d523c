import { HemisphericLight } from '@babylonjs/core/Lights/hemisphericLight';
import { Color3 } from '@babylonjs/core/Maths/math.color';
import { Vector3 } from '@babylonjs/core/Maths/math.vector';
import type { View } from '../src/scene/gpu/program';
import { Labels, type Label } from '../src/scene/overlay/labels';
import type { Sketch } from '../src/scene/overlay/sketch';
import { SketchBuffer } from '../src/scene/overlay/sketch-buffer';
import type { Layer, Stage } from '../src/scene/stage';
import type { HandPanel } from './panel/hand-panel';

/** Draws what belongs to the person: controllers, panel, rays and tips. None of it is ever lost in a wall. */
export class HeadsetView implements Layer {
  private readonly cues: SketchBuffer;
  private readonly tips: Labels;
  private readonly light: HemisphericLight;

  constructor(
    private readonly stage: Stage,
    private readonly panel: HandPanel,
  ) {
    this.cues = new SketchBuffer(stage);
    this.tips = new Labels(stage);
    this.light = new HemisphericLight('controllers', new Vector3(0.2, 1, 0.3), stage.scene);
    this.light.groundColor = new Color3(0.35, 0.35, 0.38);
    stage.layers.add(this);
  }

  set(cues: Sketch, tips: readonly Label[]): void {
    this.cues.set(cues);
    this.tips.set(tips, cues.viewer);
  }

  draw(): void {
    this.stage.gpu.setDepthWrite(true);
    this.stage.gpu.clear(null, false, true);
  }

  drawOver(view: View): void {
    this.panel.draw(view);
    this.tips.draw(view);
    this.cues.draw(view, 'front');
  }

  dispose(): void {
    this.stage.layers.delete(this);
    for (const part of [this.cues, this.tips, this.light]) part.dispose();
  }
}
