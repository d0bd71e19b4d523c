import type { Gpu } from '../../src/renderer/gpu/gpu';
import type { Headset } from '../headset';
import type { BrowserReport, InputReport, SessionReport } from './report';

/** Only Chromium has these, so the DOM's types leave them out. */
interface MemoryFacts {
  readonly deviceMemory?: number;
  readonly memory?: Readonly<Record<'usedJSHeapSize' | 'jsHeapSizeLimit', number>>;
}

const toMegabytes = (bytes: number | undefined) => (bytes === undefined ? null : Math.round(bytes / 1e6));

export const heapMegabytes = (): number | null =>
  toMegabytes((performance as MemoryFacts).memory?.usedJSHeapSize);

export function describeBrowser(gpu: Gpu | undefined): BrowserReport {
  return {
    userAgent: navigator.userAgent,
    gpu: gpu?.getGlInfo().renderer ?? null,
    extensions: gpu?.gl.getSupportedExtensions() ?? [],
    deviceMemoryGigabytes: (navigator as MemoryFacts).deviceMemory ?? null,
    heapLimitMegabytes: toMegabytes((performance as MemoryFacts).memory?.jsHeapSizeLimit),
  };
}

export function describeSession({ options: { xr, review } }: Headset): SessionReport {
  const { native, eyeBuffer } = xr;
  const { layer } = eyeBuffer;
  const isSideBySide = layer instanceof XRWebGLLayer;
  return {
    mode: xr.mode,
    grantedFeatures: native.enabledFeatures ?? null,
    multiview: eyeBuffer.isMultiview,
    multiviewProblem: xr.multiviewProblem ?? null,
    eyeBufferSize: isSideBySide
      ? [layer.framebufferWidth, layer.framebufferHeight]
      : [layer.textureWidth, layer.textureHeight],
    fixedFoveation: layer.fixedFoveation ?? null,
    frameRate: native.frameRate ?? null,
    supportedFrameRates: [...(native.supportedFrameRates ?? [])],
    offersPassthrough: review.workspace.navigation.hasPassthrough.value,
  };
}

export function describeInput(source: XRInputSource): Omit<InputReport, 'events'> {
  const { gamepad } = source;
  return {
    profiles: source.profiles,
    handedness: source.handedness,
    targetRayMode: source.targetRayMode,
    hasHandJoints: Boolean(source.hand),
    gamepad: gamepad
      ? { mapping: gamepad.mapping, buttons: gamepad.buttons.length, axes: gamepad.axes.length }
      : null,
  };
}
