import type { ThinTexture } from '@babylonjs/core/Materials/Textures/thinTexture';
import type { Vec2 } from '../../geometry/math/vector';
import { AtlasTexture, COARSEST_MIPMAP } from './atlas-texture';
import type { Gpu } from './gpu';
import { type PackedRect, ShelfPacker } from './shelf-packer';

/** A tile has this many texels of its own around it, so that no mipmap mixes it with its neighbours. */
export const TILE_BORDER = 2 ** COARSEST_MIPMAP;
/** In texels. */
const LARGEST_ATLAS = 4096;

const withBorders = (length: number) => TILE_BORDER * (Math.ceil(length / TILE_BORDER) + 2);

/** Caches small pictures by name. A new one is uploaded by itself, and may displace some that are not in use. */
export class TileAtlas {
  readonly tiles: ShelfPacker;
  private storage: AtlasTexture | undefined;

  /** @param size the texels that it starts with */
  constructor(
    private readonly gpu: Gpu,
    size: Vec2,
  ) {
    this.tiles = new ShelfPacker(size, LARGEST_ATLAS);
  }

  /** It is undefined until the first tile is added. */
  get texture(): ThinTexture | undefined {
    return this.storage?.texture;
  }

  /**
   * Gives undefined if the atlas is full.
   *
   * @param canvas holds the picture at its top left, after a border of `TILE_BORDER`
   */
  add(key: string, [width, height]: Vec2, canvas: HTMLCanvasElement): PackedRect | undefined {
    const tile = this.tiles.add(key, withBorders(width), withBorders(height));
    if (this.storage?.size !== this.tiles.size) {
      const smaller = this.storage;
      this.storage = new AtlasTexture(this.gpu, this.tiles.size, smaller);
      smaller?.dispose();
    }
    if (tile) this.storage.write(tile, canvas);
    return tile;
  }

  /** Gives the texture coordinates of a texel of a tile's picture. They change when the atlas grows. */
  uvOf(tile: PackedRect, x: number, y: number): Vec2 {
    const { size } = this.tiles;
    return [(tile.x + TILE_BORDER + x) / size[0], (tile.y + TILE_BORDER + y) / size[1]];
  }

  dispose(): void {
    this.storage?.dispose();
  }
}
