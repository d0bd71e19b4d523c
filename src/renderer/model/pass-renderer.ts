import type { Effect } from '@babylonjs/core/Materials/effect';
import type { Plane } from '../../geometry/math/plane';
import { dot } from '../../geometry/math/vector';
import { CUT_DEPTH } from '../../geometry/mesh/plane-cut';
import type { Viewpoint } from '../../interaction/navigation/viewpoint';
import { MOST_PLANES } from '../../review/scene/clipping';
import { LINES, TRIANGLES } from '../gpu/gpu';
import type { DrawState, ProgramSource, RenderView } from '../gpu/program';
import type { Renderer } from '../renderer';
import type { Sunlight } from '../shadow-map';
import type { Draw } from './batching/draw-batch';
import { type ElementStates, HIGHEST_RANK } from './appearance/element-states';
import { EDGES, SHADOW_CASTERS, SURFACES } from './shaders';

export interface PaintStyle extends DrawState {
  readonly program: ProgramSource;
  readonly define?: string;
  /** Steps of depth by which it is drawn nearer than it is. */
  readonly depthLead?: number;
  /** Of edges. */
  readonly strength?: number;
  /** How far beyond a section's plane it is still drawn. */
  readonly overhang?: number;
}

const OPAQUE = { depth: 'front', blends: false, yieldsToEdges: true } as const;
const BLENDED = { depth: 'front', blends: true } as const;
/** Caps lie in their plane, where rounding would otherwise cut half of them away. */
const ON_PLANE = 0.003;

export const STYLES = {
  solid: { ...OPAQUE, program: SURFACES },
  glass: { ...BLENDED, program: SURFACES, define: 'GLASS', yieldsToEdges: true },
  edges: { ...BLENDED, program: EDGES, define: 'EDGES', strength: 0.7, depthLead: 4 },
  veil: { ...BLENDED, program: SURFACES, define: 'VEIL', yieldsToEdges: true },
  hiddenOutlines: {
    ...BLENDED,
    depth: 'behind',
    program: EDGES,
    define: 'OUTLINED_ONLY',
    strength: 0.22,
    depthLead: 4,
  },
  caps: { ...OPAQUE, program: SURFACES, define: 'CAPS', depthLead: HIGHEST_RANK, overhang: ON_PLANE },
  capOutlines: {
    ...BLENDED,
    program: EDGES,
    define: 'EDGES',
    strength: 2,
    depthLead: 2 * HIGHEST_RANK,
    overhang: ON_PLANE,
  },
  shadow: { ...OPAQUE, program: SHADOW_CASTERS },
} satisfies Record<string, PaintStyle>;

/** Edges are at half strength where one pixel of the interface covers this many metres. */
const EDGE_FADE_PIXEL = 0.04;

/** Sets up the model's shaders and issues its draw calls. */
export class ModelPainter {
  sections: readonly Plane[] = [];
  viewer: Viewpoint | undefined;

  constructor(
    private readonly renderer: Renderer,
    private readonly states: ElementStates,
    private readonly sunlight: Sunlight,
  ) {}

  /** False if the shaders are not compiled yet. */
  paint(view: RenderView, style: PaintStyle, draws: readonly Draw[]): boolean {
    const { gpu } = this.renderer;
    const mode = style.program === EDGES ? LINES : TRIANGLES;
    let isComplete = true;
    for (const INSTANCED of [false, true]) {
      const chosen = draws.filter(
        ({ count, instances }) => count > 0 && (instances !== undefined) === INSTANCED,
      );
      if (chosen.length === 0) continue;
      const flags = {
        INSTANCED,
        SECTIONS: this.sections.length > 0,
        ...(style.define && { [style.define]: true }),
      };
      const effect = this.renderer.program(style.program).begin(view, style, flags);
      isComplete &&= effect !== undefined;
      if (!effect) continue;
      this.bindUniforms(effect, style);
      for (const { attributes, indices, start, count, instances } of chosen) {
        gpu.bindBuffers(attributes, indices.data, effect);
        gpu.drawElementsType(mode, start, count, instances);
      }
      if (INSTANCED) gpu.unbindInstanceAttributes();
    }
    return isComplete;
  }

  private bindUniforms(effect: Effect, style: PaintStyle): void {
    const { space } = this.renderer;
    this.states.bind(effect);
    if (style.program === SURFACES) this.sunlight.bind(effect);
    effect.setFloat('depthLead', style.depthLead ?? 0).setFloat('strength', style.strength ?? 1);
    if (this.viewer) {
      effect.setFloat3('eye', ...space.toLocal(this.viewer.eye));
      effect.setFloat('flatRange', this.viewer.flatRange ?? 0);
      effect.setFloat('fadeDistance', EDGE_FADE_PIXEL / this.viewer.pixel);
    }
    if (this.sections.length === 0) return;
    const planes = this.sections
      .slice(0, MOST_PLANES)
      .map(({ origin, normal }) => [
        ...normal,
        -dot(normal, space.toLocal(origin)) - (style.overhang ?? -CUT_DEPTH),
      ]);
    effect.setArray4('sections', planes.flat()).setInt('sectionCount', planes.length);
  }
}
