import { Constants } from '@babylonjs/core/Engines/constants';
import type { Effect } from '@babylonjs/core/Materials/effect';
import type { Matrix } from '@babylonjs/core/Maths/math.vector';
import { itemAt } from '../../geometry/math/lists';
import type { Gpu } from './gpu';

/** The view that a render pass is drawn for. Each matrix takes local coordinates to clip space. */
export interface RenderView {
  readonly matrix: Matrix;
  /** It is set under multiview, where one pass draws both eyes. */
  readonly rightMatrix?: Matrix | undefined;
  /** Shaders do less for each pixel when this is set. */
  readonly isHeadset?: boolean;
  /** Whether the view is saved as an image, and not shown. */
  readonly isSnapshot?: boolean;
}

export interface ProgramSource {
  readonly vertex: string;
  readonly fragment: string;
}

/** The names of preprocessor macros, and whether each is defined. */
export type ShaderDefines = Readonly<Record<string, boolean>>;

export interface ShaderVariant {
  readonly program: ProgramSource;
  readonly defines: ShaderDefines;
}

export interface DrawState {
  /** Which fragments pass: those in front of what is drawn, those behind it, or all. */
  readonly depth: 'front' | 'behind' | 'any';
  /** Blended passes write no depth. Their colours are premultiplied. */
  readonly blends: boolean;
  /** Pushes faces back, so that edges drawn on them win. */
  readonly hasPolygonOffset?: boolean;
}

const DEPTH_TESTS = { front: Constants.LEQUAL, behind: Constants.GREATER, any: Constants.ALWAYS };

/** Every vertex shader starts with this, so every shader works under multiview. */
const VERTEX_PRELUDE = /* glsl */ `
precision highp float;
uniform mat4 leftMatrix;
#ifdef MULTIVIEW
uniform mat4 rightMatrix;
#endif
mat4 localToClip() {
#ifdef MULTIVIEW
  return gl_ViewID_OVR == 0u ? leftMatrix : rightMatrix;
#else
  return leftMatrix;
#endif
}
`;

/** A pair of shaders, compiled when first used for each set of defines. */
export class Program {
  private readonly effects = new Map<string, Effect>();

  constructor(
    private readonly gpu: Gpu,
    private readonly source: ProgramSource,
    /** It is called when a pass had to be left out because its shaders are still compiling. */
    private readonly onPassSkipped: () => void,
  ) {}

  /** Starts to compile and link a variant before it is needed. Gives false if that had been started already. */
  link(flags: ShaderDefines): boolean {
    const countBefore = this.effects.size;
    this.effectFor(flags);
    return this.effects.size > countBefore;
  }

  /** Binds the shaders and sets the state for a render pass. Gives undefined while they are compiling. */
  begin(view: RenderView, state: DrawState, flags: ShaderDefines = {}): Effect | undefined {
    const { gpu } = this;
    const effect = this.effectFor({
      ...flags,
      HEADSET: view.isHeadset === true,
      MULTIVIEW: view.rightMatrix !== undefined,
    });
    if (!effect.isReady()) {
      if (effect.getCompilationError()) throw new Error(`A shader failed: ${effect.getCompilationError()}`);
      this.onPassSkipped();
      return undefined;
    }
    gpu.enableEffect(effect);
    const offsetFactor = state.hasPolygonOffset ? 1.5 : 0;
    const offsetUnits = state.hasPolygonOffset ? 2 : 0;
    gpu.setState(false, offsetFactor, false, false, true, undefined, offsetUnits);
    gpu.setDepthBuffer(true);
    gpu.setDepthFunction(DEPTH_TESTS[state.depth]);
    gpu.setAlphaMode(state.blends ? Constants.ALPHA_PREMULTIPLIED_PORTERDUFF : Constants.ALPHA_DISABLE, true);
    gpu.setDepthWrite(!state.blends);
    effect.setMatrix('leftMatrix', view.matrix);
    if (view.rightMatrix) effect.setMatrix('rightMatrix', view.rightMatrix);
    return effect;
  }

  private effectFor(flags: ShaderDefines): Effect {
    const defines = Object.entries(flags)
      .map(([name, isSet]) => (isSet ? `#define ${name}\n` : ''))
      .sort()
      .join('');
    let effect = this.effects.get(defines);
    if (!effect) {
      effect = this.compile(defines);
      this.effects.set(defines, effect);
    }
    return effect;
  }

  private compile(defines: string): Effect {
    const vertexSource = VERTEX_PRELUDE + this.source.vertex;
    const fragmentSource = `precision highp float;\n${this.source.fragment}`;
    const declaredNames = (declaration: RegExp) => {
      const matches = [...(vertexSource + fragmentSource).matchAll(declaration)];
      return [...new Set(matches.map((match) => itemAt(match, 1)))];
    };
    const attributes = declaredNames(/^attribute \w+ (\w+)/gm);
    const uniforms = declaredNames(/^uniform (?!highp sampler)\w+ (\w+)/gm);
    const samplers = declaredNames(/^uniform highp sampler\w+ (\w+)/gm);
    return this.gpu.createEffect({ vertexSource, fragmentSource }, attributes, uniforms, samplers, defines);
  }
}

/** Puts back the state that Babylon's own meshes, and clearing, count on. */
export function restoreDefaultState(gpu: Gpu): void {
  gpu.setDepthFunction(Constants.LEQUAL);
  gpu.setAlphaMode(Constants.ALPHA_DISABLE, true);
  gpu.setDepthWrite(true);
}
