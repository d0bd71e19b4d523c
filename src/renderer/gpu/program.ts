import { Constants } from '@babylonjs/core/Engines/constants';
import type { Effect } from '@babylonjs/core/Materials/effect';
import type { Matrix } from '@babylonjs/core/Maths/math.vector';
import type { Gpu } from './gpu';

/** What a pass is drawn for. Each matrix takes local coordinates to clip space. */
export interface RenderView {
  readonly matrix: Matrix;
  /** Set when one pass draws both eyes. */
  readonly rightMatrix?: Matrix | undefined;
  /** Shaders do less for each pixel when this is set. */
  readonly isHeadset?: boolean;
  /** Set for a picture that is kept. */
  readonly isPicture?: boolean;
}

export interface ProgramSource {
  readonly vertex: string;
  readonly fragment: string;
}

export interface DrawState {
  /** Which fragments pass: those in front of what is drawn, those behind it, or all. */
  readonly depth: 'front' | 'behind' | 'any';
  /** Blended passes write no depth. Their colours are premultiplied. */
  readonly blends: boolean;
  /** Pushes faces back, so that edges drawn on them win. */
  readonly yieldsToEdges?: boolean;
}

const DEPTH_TESTS = { front: Constants.LEQUAL, behind: Constants.GREATER, any: Constants.ALWAYS };

/** Every vertex shader gets this, so every shader works under multiview. */
const PRELUDE = /* glsl */ `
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
    /** Called when a pass had to be left out because its shaders are still compiling. */
    private readonly onUnready: () => void,
  ) {}

  begin(view: RenderView, state: DrawState, flags: Record<string, boolean> = {}): Effect | undefined {
    const { gpu } = this;
    const effect = this.effectFor({
      ...flags,
      HEADSET: view.isHeadset === true,
      MULTIVIEW: view.rightMatrix !== undefined,
    });
    if (!effect.isReady()) {
      if (effect.getCompilationError()) throw new Error(`A shader failed: ${effect.getCompilationError()}`);
      this.onUnready();
      return undefined;
    }
    gpu.enableEffect(effect);
    gpu.setState(
      false,
      state.yieldsToEdges ? 1.5 : 0,
      false,
      false,
      true,
      undefined,
      state.yieldsToEdges ? 2 : 0,
    );
    gpu.setDepthBuffer(true);
    gpu.setDepthFunction(DEPTH_TESTS[state.depth]);
    gpu.setAlphaMode(state.blends ? Constants.ALPHA_PREMULTIPLIED_PORTERDUFF : Constants.ALPHA_DISABLE, true);
    gpu.setDepthWrite(!state.blends);
    effect.setMatrix('leftMatrix', view.matrix);
    if (view.rightMatrix) effect.setMatrix('rightMatrix', view.rightMatrix);
    return effect;
  }

  /** Puts back the state that Babylon's own meshes, and clearing, count on. */
  static restore(gpu: Gpu): void {
    gpu.setDepthFunction(Constants.LEQUAL);
    gpu.setAlphaMode(Constants.ALPHA_DISABLE, true);
    gpu.setDepthWrite(true);
  }

  private effectFor(flags: Record<string, boolean>): Effect {
    const defines = Object.entries(flags)
      .map(([name, isSet]) => (isSet ? `#define ${name}\n` : ''))
      .join('');
    let effect = this.effects.get(defines);
    if (effect) return effect;
    const vertexSource = PRELUDE + this.source.vertex;
    const fragmentSource = `precision highp float;\n${this.source.fragment}`;
    const declared = (pattern: RegExp) => [
      ...new Set([...(vertexSource + fragmentSource).matchAll(pattern)].map((match) => match[1]!)),
    ];
    effect = this.gpu.createEffect(
      { vertexSource, fragmentSource },
      declared(/^attribute \w+ (\w+)/gm),
      declared(/^uniform (?!highp sampler)\w+ (\w+)/gm),
      declared(/^uniform highp sampler\w+ (\w+)/gm),
      defines,
    );
    this.effects.set(defines, effect);
    return effect;
  }
}
