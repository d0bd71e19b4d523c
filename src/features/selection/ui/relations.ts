import { boxCentre, boxDiagonal, distanceToBox } from '../../../geometry/math/box';
import type { Vec3 } from '../../../geometry/math/vector';
import { contains } from '../../../geometry/mesh/penetration';
import { ancestorsOf, type Element, isPlace, kindName } from '../../../model/element';
import type { SceneState } from '../../../review/scene/scene-state';

/** Ways to widen a selection. Each gives nothing where it does not apply. */
export const RELATIONS = {
  assembly({ revision }: SceneState, elements: readonly Element[]): Element[] {
    return elements.some((part) => revision.wholeOf(part))
      ? elements.map((part) => revision.wholeOf(part) ?? part)
      : [];
  },

  /** An element without a type object counts as of one type with the others of its class that have none. */
  type(sceneState: SceneState, elements: readonly Element[]): Element[] {
    return alike(
      sceneState,
      elements,
      ({ model, typeId, className }) => `${model.key} ${typeId ?? className}`,
    );
  },

  class(sceneState: SceneState, elements: readonly Element[]): Element[] {
    return alike(sceneState, elements, ({ className }) => kindName(className));
  },

  storey(sceneState: SceneState, elements: readonly Element[]): Element[] {
    const { revision } = sceneState;
    const storeys = elements.flatMap((each) =>
      each.elevation === undefined ? (revision.storeyOf(each) ?? []) : each,
    );
    const contents = revision.withContents(storeys);
    return sceneState.visibleSolids().filter((solid) => contents.has(solid));
  },

  /** Files often list furniture under the storey, so what stands in a room counts as much as what is listed in it. */
  room(sceneState: SceneState, elements: readonly Element[]): Element[] {
    const rooms = new Set(elements.flatMap((element) => roomOf(sceneState, element) ?? []));
    return contentsOf(sceneState, [...rooms]);
  },
};

function alike(sceneState: SceneState, elements: readonly Element[], kindOf: (element: Element) => string) {
  const kinds = new Set(elements.filter((element) => !isPlace(element)).map(kindOf));
  return sceneState.revision.elements.filter(
    (other) => kinds.has(kindOf(other)) && sceneState.isVisible(other),
  );
}

const holds = (room: Element, point: Vec3) =>
  room.body !== undefined && distanceToBox(room.box, point) === 0 && contains(room.body, point);

/** The smallest room that a point is in. */
export function roomAt({ models }: SceneState, point: Vec3): Element | undefined {
  const rooms = models.flatMap((model) =>
    model.elements.filter((room) => room.role === 'space' && holds(room, point)),
  );
  return rooms.sort((a, b) => boxDiagonal(a.box) - boxDiagonal(b.box))[0];
}

const listedRoom = (sceneState: SceneState, element: Element) =>
  sceneState.displaced.has(element) ? undefined : ancestorsOf(element).find(({ role }) => role === 'space');

function roomOf(sceneState: SceneState, element: Element): Element | undefined {
  if (element.role === 'space') return element;
  return listedRoom(sceneState, element) ?? roomAt(sceneState, boxCentre(sceneState.boxAround([element])));
}

export function contentsOf(sceneState: SceneState, rooms: readonly Element[]): Element[] {
  return sceneState.visibleSolids().filter((solid) => {
    const listed = listedRoom(sceneState, solid);
    const centre = boxCentre(sceneState.boundOf(solid));
    return rooms.some((room) => room === listed || holds(room, centre));
  });
}
