import { boxCentre, boxDiagonal, distanceToBox } from '../../../geometry/math/box';
import type { Vec3 } from '../../../geometry/math/vector';
import { solidContains } from '../../../geometry/mesh/penetration';
import { ancestorsOf, type Element, isSpatialElement, readableClassName } from '../../../model/element';
import type { SceneState } from '../../../review/scene/scene-state';

/** The ways to widen a selection. Each gives no elements where it does not apply. */
export const RELATIONS = {
  assembly({ revision }: SceneState, elements: readonly Element[]): Element[] {
    if (!elements.some((part) => revision.wholeOf(part))) return [];
    return elements.map((part) => revision.wholeOf(part) ?? part);
  },

  /** The elements of a class that have no type object count as one type. */
  type(sceneState: SceneState, elements: readonly Element[]): Element[] {
    const typeOf = ({ model, typeId, className }: Element) => `${model.key} ${typeId ?? className}`;
    return visibleOfSameKind(sceneState, elements, typeOf);
  },

  class(sceneState: SceneState, elements: readonly Element[]): Element[] {
    return visibleOfSameKind(sceneState, elements, ({ className }) => readableClassName(className));
  },

  storey(sceneState: SceneState, elements: readonly Element[]): Element[] {
    const { revision } = sceneState;
    const storeys = elements.flatMap((element) => {
      const isStorey = element.elevation !== undefined;
      return isStorey ? element : (revision.storeyOf(element) ?? []);
    });
    const contents = revision.withContents(storeys);
    return sceneState.visibleSolids().filter((solid) => contents.has(solid));
  },

  space(sceneState: SceneState, elements: readonly Element[]): Element[] {
    const spaces = new Set(elements.flatMap((element) => spaceOf(sceneState, element) ?? []));
    return contentsOfSpaces(sceneState, [...spaces]);
  },
};

/** Finds the smallest space that a point is in. */
export function spaceAt({ models }: SceneState, point: Vec3): Element | undefined {
  const spaces = models.flatMap((model) =>
    model.elements.filter((element) => element.role === 'space' && encloses(element, point)),
  );
  return spaces.sort((a, b) => boxDiagonal(a.box) - boxDiagonal(b.box))[0];
}

/** Files often list furniture under the storey, so what stands in a space counts as much as what is listed in it. */
export function contentsOfSpaces(sceneState: SceneState, spaces: readonly Element[]): Element[] {
  return sceneState.visibleSolids().filter((solid) => {
    const container = containingSpace(sceneState, solid);
    const centre = boxCentre(sceneState.looseBoxOf(solid));
    return spaces.some((space) => space === container || encloses(space, centre));
  });
}

function visibleOfSameKind(
  sceneState: SceneState,
  elements: readonly Element[],
  kindOf: (element: Element) => string,
): Element[] {
  const kinds = new Set(elements.filter((element) => !isSpatialElement(element)).map(kindOf));
  return sceneState.revision.elements.filter(
    (other) => kinds.has(kindOf(other)) && sceneState.isVisible(other),
  );
}

const encloses = (space: Element, point: Vec3) =>
  space.body !== undefined && distanceToBox(space.box, point) === 0 && solidContains(space.body, point);

/** Gives the space that the file lists an element in. That no longer holds once the element has been moved. */
const containingSpace = (sceneState: SceneState, element: Element) =>
  sceneState.dynamicElements.has(element)
    ? undefined
    : ancestorsOf(element).find(({ role }) => role === 'space');

function spaceOf(sceneState: SceneState, element: Element): Element | undefined {
  if (element.role === 'space') return element;
  return (
    containingSpace(sceneState, element) ?? spaceAt(sceneState, boxCentre(sceneState.boxAround([element])))
  );
}
