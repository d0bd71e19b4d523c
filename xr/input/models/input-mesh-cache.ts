import type { Renderer } from '../../../src/renderer/renderer';
import type { InputSource } from '../input-source';
import { InputMesh } from './input-mesh';

const MODEL_URLS = import.meta.glob<string>(
  [
    '../../../node_modules/@webxr-input-profiles/assets/dist/profiles/{meta-quest-touch-plus,meta-quest-touch-pro,oculus-touch-v3,pico-4,generic-trigger-squeeze-thumbstick,generic-hand}/{left,right}.glb',
    '../../../node_modules/@webxr-input-profiles/assets/dist/profiles/htc-vive/none.glb',
  ],
  { eager: true, query: '?url', import: 'default' },
);
const FALLBACK_PROFILES = { thumbstick: 'generic-trigger-squeeze-thumbstick', touchpad: 'htc-vive' };

/** Gives the profiles whose models could stand for a source, with the best first. */
function profilesToDraw({ native, layout }: InputSource): readonly string[] {
  // A runtime sets this where the person sees the real thing, or where it draws the thing itself.
  if ('skipRendering' in native && native.skipRendering === true) return [];
  if (native.hand) return ['generic-hand'];
  // A pinch, a gaze or a hand without joints has no shape that we know.
  return layout ? [...native.profiles, FALLBACK_PROFILES[layout.stick]] : [];
}

function modelUrlOf(source: InputSource): string | undefined {
  const side = source.handedness === 'left' ? 'left' : 'right';
  for (const profile of profilesToDraw(source)) {
    const endings = [`/${profile}/${side}.glb`, `/${profile}/none.glb`];
    for (const [path, url] of Object.entries(MODEL_URLS))
      if (endings.some((ending) => path.endsWith(ending))) return url;
  }
  return undefined;
}

/** Loads each of the shipped models once, since a runtime swaps hands and controllers whenever one is put down. */
export class InputMeshCache {
  private readonly meshes = new Map<string, Promise<InputMesh | undefined>>();

  constructor(private readonly renderer: Renderer) {}

  /** Resolves to undefined if the source is not to be drawn. */
  async meshFor(source: InputSource): Promise<InputMesh | undefined> {
    const url = modelUrlOf(source);
    if (!url) return undefined;
    // Without its model a controller still has its ray, and works.
    const mesh = this.meshes.get(url) ?? this.load(url).catch(() => undefined);
    this.meshes.set(url, mesh);
    return mesh;
  }

  dispose(): void {
    for (const loading of this.meshes.values()) void loading.then((mesh) => mesh?.dispose());
  }

  private async load(url: string): Promise<InputMesh> {
    const { readInputModel } = await import('./read-input-model');
    return new InputMesh(this.renderer, await readInputModel(url, this.renderer.scene));
  }
}
