import type { Scene } from '@babylonjs/core/scene';
import { AdvancedDynamicTexture } from '@babylonjs/gui/2D/advancedDynamicTexture';
import { Control } from '@babylonjs/gui/2D/controls/control';
import { TILE_BORDER } from '../../src/renderer/gpu/tile-atlas';
import { type PanelTile, TILE_HEIGHT } from './sprites';
import { PANEL } from './widgets';

/** Has Babylon GUI paint one tile at a time on a canvas. */
export class TilePainter extends AdvancedDynamicTexture {
  constructor(scene: Scene) {
    const width = PANEL.width + 2 * TILE_BORDER;
    super('tile', { width, height: TILE_HEIGHT + 2 * TILE_BORDER, scene, useStandalone: true });
    this.useInvalidateRectOptimization = false;
  }

  /** The canvas holds the tile until the next call. */
  paint(tile: PanelTile): HTMLCanvasElement {
    const { x, y, width, height } = tile.bounds;
    const control = Object.assign(tile.createControl(), {
      horizontalAlignment: Control.HORIZONTAL_ALIGNMENT_LEFT,
      verticalAlignment: Control.VERTICAL_ALIGNMENT_TOP,
      leftInPixels: TILE_BORDER + x,
      topInPixels: TILE_BORDER + y,
      widthInPixels: width,
      heightInPixels: height,
    });
    this.addControl(control);
    this._checkUpdate(null);
    control.dispose();
    return this.getContext().canvas as HTMLCanvasElement;
  }

  override update(): void {
    // The canvas goes into an atlas, and never into this texture.
  }
}
