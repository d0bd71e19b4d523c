import type { Effect } from '@babylonjs/core/Materials/effect';
import type { Plane } from '../../geometry/math/plane';
import { dot } from '../../geometry/math/vector';
import { CUT_DEPTH } from '../../geometry/mesh/plane-cut';
import type { Viewpoint } from '../../interaction/navigation/viewpoint';
import { MOST_PLANES } from '../../review/scene/clipping-planes';
import { LINES, TRIANGLES } from '../gpu/gpu';
import type { DrawState, ProgramSource, RenderView } from '../gpu/program';
import type { Renderer } from '../renderer';
import type { ShadowMap } from '../shadow-map';
import { type ElementStates, HIGHEST_RANK } from './appearance/element-states';
import type { DrawCall } from './batching/draw-batch';
import { EDGE_PROGRAM, SHADOW_PROGRAM, SURFACE_PROGRAM } from './shaders';

export interface PassStyle extends DrawState {
  readonly program: ProgramSource;
  readonly define?: string;
  /** The pass is drawn nearer than it is by this many steps of depth rank. */
  readonly depthBias?: number;
  /** The opacity of edges is multiplied by this. */
  readonly edgeStrength?: number;
  /** The pass is still drawn this many metres beyond a section's plane. */
  readonly clipMargin?: number;
}

const OPAQUE = { depth: 'front', blends: false, hasPolygonOffset: true } as const;
const BLENDED = { depth: 'front', blends: true } as const;
/** Caps lie in their plane, where rounding would otherwise cut half of them away. */
const CAP_CLIP_MARGIN = 0.003;
/** Edges are at half strength where one pixel of the interface covers this many metres. */
const EDGE_FADE_PIXEL = 0.04;

export const PASS_STYLES = {
  solid: { ...OPAQUE, program: SURFACE_PROGRAM },
  glass: { ...BLENDED, program: SURFACE_PROGRAM, define: 'GLASS', hasPolygonOffset: true },
  edges: { ...BLENDED, program: EDGE_PROGRAM, define: 'EDGES', edgeStrength: 0.7, depthBias: 4 },
  translucent: { ...BLENDED, program: SURFACE_PROGRAM, define: 'TRANSLUCENT', hasPolygonOffset: true },
  hiddenOutlines: {
    ...BLENDED,
    depth: 'behind',
    program: EDGE_PROGRAM,
    define: 'OUTLINED_ONLY',
    edgeStrength: 0.22,
    depthBias: 4,
  },
  caps: {
    ...OPAQUE,
    program: SURFACE_PROGRAM,
    define: 'CAPS',
    depthBias: HIGHEST_RANK,
    clipMargin: CAP_CLIP_MARGIN,
  },
  capOutlines: {
    ...BLENDED,
    program: EDGE_PROGRAM,
    define: 'EDGES',
    edgeStrength: 2,
    depthBias: 2 * HIGHEST_RANK,
    clipMargin: CAP_CLIP_MARGIN,
  },
  shadow: { ...OPAQUE, program: SHADOW_PROGRAM },
} satisfies Record<string, PassStyle>;

/** Sets up the model's shaders for a render pass, and issues its draw calls. */
export class PassRenderer {
  sections: readonly Plane[] = [];
  viewer: Viewpoint | undefined;

  constructor(
    private readonly renderer: Renderer,
    private readonly states: ElementStates,
    private readonly shadowMap: ShadowMap,
  ) {}

  /** Returns false if the shaders are not compiled yet. */
  draw(view: RenderView, style: PassStyle, calls: readonly DrawCall[]): boolean {
    const drewMerged = this.drawVariant(view, style, calls, false);
    const drewInstanced = this.drawVariant(view, style, calls, true);
    return drewMerged && drewInstanced;
  }

  /** Issues either the instanced calls or the others, since they need different variants of the shader. */
  private drawVariant(
    view: RenderView,
    style: PassStyle,
    allCalls: readonly DrawCall[],
    isInstanced: boolean,
  ): boolean {
    const calls = allCalls.filter(
      ({ count, instances }) => count > 0 && (instances !== undefined) === isInstanced,
    );
    if (calls.length === 0) return true;
    const defines: Record<string, boolean> = { INSTANCED: isInstanced, SECTIONS: this.sections.length > 0 };
    if (style.define) defines[style.define] = true;
    const effect = this.renderer.program(style.program).begin(view, style, defines);
    if (!effect) return false;
    this.bindUniforms(effect, style);
    const { gpu } = this.renderer;
    const mode = style.program === EDGE_PROGRAM ? LINES : TRIANGLES;
    for (const { attributes, indices, start, count, instances } of calls) {
      gpu.bindBuffers(attributes, indices.data, effect);
      gpu.drawElementsType(mode, start, count, instances);
    }
    if (isInstanced) gpu.unbindInstanceAttributes();
    return true;
  }

  private bindUniforms(effect: Effect, style: PassStyle): void {
    const { floatingOrigin } = this.renderer;
    this.states.bind(effect);
    if (style.program === SURFACE_PROGRAM) this.shadowMap.bind(effect);
    effect.setFloat('depthBias', style.depthBias ?? 0);
    effect.setFloat('edgeStrength', style.edgeStrength ?? 1);
    if (this.viewer) {
      effect.setFloat3('eye', ...floatingOrigin.toLocal(this.viewer.eye));
      effect.setFloat('orthographicDistance', this.viewer.orthographicDistance ?? 0);
      effect.setFloat('fadeDistance', EDGE_FADE_PIXEL / this.viewer.pixelAngle);
    }
    if (this.sections.length === 0) return;
    const margin = style.clipMargin ?? -CUT_DEPTH;
    const equations = this.sections
      .slice(0, MOST_PLANES)
      .map(({ origin, normal }) => [...normal, -dot(normal, floatingOrigin.toLocal(origin)) - margin]);
    effect.setArray4('sections', equations.flat());
    effect.setInt('sectionCount', equations.length);
  }
}
