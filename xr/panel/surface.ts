import type { Matrix } from '@babylonjs/core/Maths/math.vector';
import { type Vec2, ZERO } from '../../src/geometry/math/vector';
import type { Viewpoint } from '../../src/interaction/navigation/viewpoint';
import type { RenderView } from '../../src/renderer/gpu/program';
import { TileAtlas } from '../../src/renderer/gpu/tile-atlas';
import { OverlayBuilder } from '../../src/renderer/overlay/overlay-builder';
import { OverlayMesh } from '../../src/renderer/overlay/overlay-mesh';
import type { Renderer } from '../../src/renderer/renderer';
import type { Theme } from '../../src/ui/theme';
import { imageOf } from './picture-controls';
import { type PanelTile, type Sprite, spritesOf, TILE_HEIGHT } from './sprites';
import { TilePainter } from './tile-painter';
import type { Widget } from './widgets';

/** In texels. It holds a page of text, and grows for a plan or pictures. */
const ATLAS_SIZE: Vec2 = [1024, 1024];
/** A frame paints tiles for this many milliseconds. */
const PAINT_TIME = 0.7;
/** However slow painting is, a change shows after this many frames. */
const MOST_FRAMES = 6;

/**
 * Draws a window's widgets as sprites, in one call. Each line of text and each icon is painted once, so a key or a
 * scroll step uploads one line. A new page takes a few frames to paint, and the old one shows until then.
 */
export class PanelSurface {
  private readonly painter: TilePainter;
  private readonly atlas: TileAtlas;
  private readonly mesh: OverlayMesh;
  private content: { widgets: readonly Widget[]; theme: Theme; loadedPictures: number } | undefined;
  private shown: readonly Sprite[] = [];
  /** These sprites take the place of those that are shown, once all their tiles are painted. */
  private next: readonly Sprite[] | undefined;
  private framesLeft = MOST_FRAMES;

  constructor(
    renderer: Renderer,
    private readonly height: number,
  ) {
    this.painter = new TilePainter(renderer.scene);
    this.atlas = new TileAtlas(renderer.gpu, ATLAS_SIZE);
    this.mesh = new OverlayMesh(renderer);
    document.fonts.addEventListener('loadingdone', this.repaintText);
  }

  /** Must be called in each frame that shows the window, before anything is drawn. */
  update(widgets: readonly Widget[], theme: Theme, viewer: Viewpoint): void {
    const { content, atlas } = this;
    const loadedPictures = widgets.filter(({ picture }) => picture && imageOf(picture).complete).length;
    if (
      widgets !== content?.widgets ||
      theme !== content.theme ||
      loadedPictures !== content.loadedPictures
    ) {
      this.content = { widgets, theme, loadedPictures };
      this.next = spritesOf(widgets, theme, this.height);
    }
    if (!this.next) return;
    const sizeBefore = atlas.tiles.size;
    const isComplete = this.paintTilesOf(this.next);
    this.framesLeft = isComplete ? MOST_FRAMES : this.framesLeft - 1;
    if (isComplete) {
      this.shown = this.next;
      this.next = undefined;
    }
    if (isComplete || atlas.tiles.size !== sizeBefore) this.uploadShown(viewer);
  }

  /** @param pixelsToLocal takes the window's pixels to local coordinates */
  draw(view: RenderView, pixelsToLocal: Matrix): void {
    const matrix = pixelsToLocal.multiply(view.matrix);
    const rightMatrix = view.rightMatrix && pixelsToLocal.multiply(view.rightMatrix);
    const { texture } = this.atlas;
    if (texture) this.mesh.draw({ ...view, matrix, rightMatrix }, 'front', 1, texture);
  }

  dispose(): void {
    document.fonts.removeEventListener('loadingdone', this.repaintText);
    for (const part of [this.painter, this.atlas, this.mesh]) part.dispose();
  }

  /** Paints this frame's share of the tiles that the atlas lacks. Returns true when none is left. */
  private paintTilesOf(sprites: readonly Sprite[]): boolean {
    const { tiles } = this.atlas;
    tiles.beginRound();
    // Finding a tile keeps it from being displaced.
    for (const { tile } of this.shown) tiles.find(tile.key);
    const missing = new Map<string, PanelTile>();
    for (const { tile } of sprites) if (!tiles.find(tile.key)) missing.set(tile.key, tile);
    const leastCount = missing.size / this.framesLeft;
    const deadline = performance.now() + PAINT_TIME;
    let count = 0;
    for (const tile of missing.values()) {
      if (count >= leastCount && performance.now() > deadline) return false;
      this.atlas.add(tile.key, [tile.width, TILE_HEIGHT], this.painter.paint(tile));
      count++;
    }
    return true;
  }

  private uploadShown(viewer: Viewpoint): void {
    const { atlas } = this;
    const builder = new OverlayBuilder(viewer, ZERO);
    for (const { tile, source, rect, opacity } of this.shown) {
      const packed = atlas.tiles.find(tile.key);
      if (!packed) continue;
      const uvFrom = atlas.uvOf(packed, source.x, source.y);
      const uvTo = atlas.uvOf(packed, source.x + source.width, source.y + source.height);
      builder.sprite([rect.x, rect.y], [rect.x + rect.width, rect.y + rect.height], uvFrom, uvTo, opacity);
    }
    this.mesh.set(builder);
  }

  /** The old tiles are given up, so the new ones must all come in one frame. */
  private readonly repaintText = () => {
    this.atlas.tiles.clear();
    this.content = undefined;
    this.framesLeft = 1;
  };
}
