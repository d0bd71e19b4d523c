import { isHorizontalPlane } from '../../../geometry/math/plane';
import { dot, type Vec3, X_AXIS, Y_AXIS } from '../../../geometry/math/vector';
import type { Toolbox } from '../../../interaction/toolbox';
import type { Workspace } from '../../../interaction/workspace';
import { formatLength, formatLevel } from '../../../model/text/format-quantity';
import { removeAction } from '../../../ui/actions';
import { ICONS } from '../../../ui/icons';
import type { Action } from '../../../ui/panel';
import type { ClipRecord, SectionTool } from './tool';

/** Gives the buttons that every clip record has, in the panel and in the tool's options. */
export function clipActions(tool: SectionTool, toolbox: Toolbox, clip: ClipRecord): Action[] {
  const toggle = {
    label: clip.isOff ? 'Switch on' : 'Switch off',
    icon: clip.isOff ? ICONS.show : ICONS.hide,
    run: () => tool.toggle(clip),
  };
  return [toggle, removeAction(toolbox, clip)];
}

/** Says where a plane cuts, or how large a box is. */
export function describeClip(
  clip: ClipRecord,
  { models, settings }: Pick<Workspace, 'models' | 'settings'>,
): string {
  const units = settings.units.value;
  if (clip.type === 'section-box') return clip.size.map((side) => formatLength(side, units)).join(' × ');
  const [x, y, z] = clip.origin;
  if (isHorizontalPlane(clip)) {
    const storey = models[0]?.storeyAt(z)?.element.name;
    return storey ? `${formatLevel(z, units)}, ${storey}` : formatLevel(z, units);
  }
  if (areParallel(X_AXIS, clip.normal)) return `X ${formatLevel(x, units)}`;
  if (areParallel(Y_AXIS, clip.normal)) return `Y ${formatLevel(y, units)}`;
  return clip.normal[2] === 0 ? 'an angle' : 'a slope';
}

const areParallel = (a: Vec3, b: Vec3) => Math.abs(dot(a, b)) > 1 - 1e-9;
