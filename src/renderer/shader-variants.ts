import { BACKDROP_PROGRAM } from './backdrop';
import type { ShaderDefines, ShaderVariant } from './gpu/program';
import { PASS_STYLES, type PassStyle } from './model/pass-renderer';
import { OVERLAY_PROGRAM } from './overlay/overlay-mesh';

/** Gives every variant that a review can need in a headset, with those of the first frames first. */
export function headsetShaderVariants(isMultiview: boolean): ShaderVariant[] {
  const { shadow, ...viewStyles } = PASS_STYLES;
  const inView: ShaderVariant[] = [
    { program: BACKDROP_PROGRAM, defines: {} },
    { program: OVERLAY_PROGRAM, defines: {} },
    { program: OVERLAY_PROGRAM, defines: { TEXTURED: true } },
    ...Object.values(viewStyles).flatMap(variantsOfPass),
  ];
  const inEyes = inView.map(({ program, defines }) => ({
    program,
    defines: { ...defines, HEADSET: true, MULTIVIEW: isMultiview },
  }));
  const inEachFrame = [...inEyes, ...variantsOfPass(shadow)].sort((a, b) => rarityOf(a) - rarityOf(b));
  // An issue's picture is drawn as on a screen.
  return [...inEachFrame, ...inView];
}

function variantsOfPass({ program, define, clipMargin }: PassStyle): ShaderVariant[] {
  const isCapPass = clipMargin !== undefined;
  const combinations: ShaderDefines[] = isCapPass
    ? [{ SECTIONS: true }]
    : [{}, { SECTIONS: true }, { INSTANCED: true }, { INSTANCED: true, SECTIONS: true }];
  return combinations.map((defines) => ({
    program,
    defines: define ? { ...defines, [define]: true } : defines,
  }));
}

/** Every review can have a section, but few models have instanced shapes. */
function rarityOf({ defines }: ShaderVariant): number {
  return (defines.INSTANCED ? 2 : 0) + (defines.SECTIONS ? 1 : 0);
}
