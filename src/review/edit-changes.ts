import { axesOutOf, pointOutOf, WORLD_AXES } from '../geometry/axes';
import { followedBy, invert, scaling, squared } from '../geometry/transform';
import { cross, isSame, length, normalize, tidy, ZERO, type Vec3 } from '../geometry/vector';
import { derivedGlobalId } from '../ifc/global-id';
import { InputError } from '../ifc/input-error';
import { isKindOf } from '../ifc/product-classes';
import type { Element } from '../model/element';
import { elementsNamed, NOTHING, put, type CommandContext } from './command-context';
import type { EditCommand } from './commands';
import { canCopyOrDelete, canMove, lockAmong } from './editability';
import { keyOf } from './element-keys';
import type { Changes } from './records';
import { solidsOf } from './shape-solids';
import { LARGEST_FACTOR, SMALLEST_FACTOR } from './values';

const describe = ({ className, id }: Element) => `${className} ${id}`;

/** The record for a command that changes the building. */
export function editChanges(command: EditCommand, context: CommandContext): Changes {
  const { revision, stamp } = context;
  if (command.type === 'propose') {
    const { shape, id = stamp.id, name = `Proposed ${shape.kind}` } = command;
    checkFree(context, [id]);
    solidsOf(shape);
    return put({ ...stamp, type: 'proposal', elements: [`${revision.models[0]!.key}/${id}`], shape, name });
  }

  const targets = elementsNamed(context, command.type === 'reshape' ? [command.id] : command.ids);
  checkTargets(command.type, targets, context);
  const record = { ...stamp, elements: targets.map(keyOf) };
  const unedited = invert(revision.transformOf(targets[0]!));
  const pivot = (about: Vec3 | 'origins') => (about === 'origins' ? null : tidy(pointOutOf(unedited, about)));
  switch (command.type) {
    case 'move':
      return isSame(command.by, ZERO) ? NOTHING : put({ ...record, type: 'move', by: command.by });
    case 'rotate': {
      const { degrees, by } = command;
      const about = pivot(command.about);
      const axis = direction(command.axis, 'axis');
      const moves = by && !isSame(by, ZERO);
      if (degrees % 360 === 0) return moves ? put({ ...record, type: 'move', by }) : NOTHING;
      return put({ ...record, type: 'rotate', about, axis, degrees, ...(moves && { by }) });
    }
    case 'scale': {
      const { factors: given, axes: [x, y] = [WORLD_AXES.x, WORLD_AXES.y] } = command;
      const factors: Vec3 = typeof given === 'number' ? [given, given, given] : given;
      const axes = squared({ origin: ZERO, x, y, z: direction(cross(x, y), 'axes') });
      if (isSame(factors, [1, 1, 1])) return NOTHING;
      for (const element of targets) {
        const result = followedBy(revision.transformOf(element), scaling(axes, factors));
        const sizes = [result.x, result.y, result.z].map(length);
        if (Math.min(...sizes) < SMALLEST_FACTOR * 0.999 || Math.max(...sizes) > LARGEST_FACTOR * 1.001)
          throw new InputError(`${describe(element)} would be over ${LARGEST_FACTOR} times off its own size`);
      }
      const own = axesOutOf(unedited, axes);
      const about = pivot(command.about);
      return put({ ...record, type: 'scale', about, x: normalize(own.x), z: normalize(own.z), factors });
    }
    case 'mirror':
      return put({
        ...record,
        type: 'mirror',
        about: pivot(command.about),
        normal: direction(command.normal, 'normal'),
      });
    case 'duplicate': {
      const { newIds = targets.map(({ id }) => derivedGlobalId(`${stamp.id} ${id}`)) } = command;
      if (newIds.length !== targets.length)
        throw new InputError('"newIds" must have one GlobalId for each of "ids"');
      checkFree(context, newIds);
      return put({ ...record, type: 'duplicate', by: command.by, newIds });
    }
    case 'delete':
      return put({ ...record, type: 'delete' });
    case 'rename': {
      const isNew = targets.some((element) => revision.nameOf(element) !== command.name);
      return isNew ? put({ ...record, type: 'rename', name: command.name }) : NOTHING;
    }
    case 'set-property': {
      const { set, name, value } = command;
      if (/^(Qto_|BaseQuantities$)/.test(set) && !(typeof value === 'number' && value >= 0))
        throw new InputError(`${set} holds quantities, so "value" must be a number from 0 up`);
      return put({ ...record, type: 'property', set, name, value });
    }
    case 'reshape': {
      const { kind } = revision.stateOf(targets[0]!).proposal!.shape;
      if (command.shape.kind !== kind)
        throw new InputError(`a ${kind} cannot become a ${command.shape.kind}`);
      solidsOf(command.shape);
      return put({ ...record, type: 'reshape', shape: command.shape });
    }
    case 'paint': {
      const { color, opacity } = command;
      if (color === undefined && opacity === undefined) throw new InputError('it needs "color" or "opacity"');
      return put({ ...record, type: 'paint', ...(color && { color }), ...(opacity && { opacity }) });
    }
  }
}

function checkTargets(
  type: EditCommand['type'],
  targets: Element[],
  { records, revision }: CommandContext,
): void {
  const refuseAny = (isUnfit: (element: Element) => boolean, cause: string) => {
    const unfit = targets.find(isUnfit);
    if (unfit) throw new InputError(`${describe(unfit)} ${cause}`);
  };
  refuseAny((element) => !revision.exists(element), 'has been deleted');
  if (type === 'rename' || type === 'set-property') return;
  if (type === 'reshape' || type === 'paint')
    refuseAny((element) => !revision.stateOf(element).proposal, 'is not a proposal');
  else if (type === 'duplicate' || type === 'delete')
    refuseAny((element) => !canCopyOrDelete(revision, element), 'is not a built element');
  else refuseAny((element) => !canMove(revision, element), 'is not a built element with a body');
  // A mesher gives a bar a width of its own, so the export would not reopen as it was shown.
  if (type === 'scale')
    refuseAny(
      ({ className }) => isKindOf(className, 'IfcStructuralCurveMember'),
      'is a bare line of an analysis model',
    );
  const locked = type === 'duplicate' || type === 'paint' ? undefined : lockAmong(records, revision, targets);
  if (locked) throw new InputError(`${describe(locked)} is locked`);
}

function checkFree({ revision }: CommandContext, ids: readonly string[]): void {
  const seen = new Set<string>();
  const taken = ids.find((id) => revision.find(id) ?? seen.size === seen.add(id).size);
  if (taken) throw new InputError(`the id ${JSON.stringify(taken)} is in use`);
}

function direction(vector: Vec3, field: string): Vec3 {
  if (length(vector) < 1e-9) throw new InputError(`"${field}" has no direction`);
  return normalize(vector);
}
