import { boxCentre, boxDiagonal, distanceToBox } from '../../geometry/box';
import { contains } from '../../geometry/penetration';
import type { Vec3 } from '../../geometry/vector';
import { ancestorsOf, isPlace, kindName, type Element } from '../../model/element';
import type { Arrangement } from '../../review/arrangement';

/** Ways to widen a selection. Each gives nothing where it does not apply. */
export const RELATIONS = {
  assembly({ revision }: Arrangement, elements: readonly Element[]): Element[] {
    return elements.some((part) => revision.wholeOf(part))
      ? elements.map((part) => revision.wholeOf(part) ?? part)
      : [];
  },

  /** An element without a type object counts as of one type with the others of its class that have none. */
  type(arrangement: Arrangement, elements: readonly Element[]): Element[] {
    return alike(
      arrangement,
      elements,
      ({ model, typeId, className }) => `${model.key} ${typeId ?? className}`,
    );
  },

  class(arrangement: Arrangement, elements: readonly Element[]): Element[] {
    return alike(arrangement, elements, ({ className }) => kindName(className));
  },

  storey(arrangement: Arrangement, elements: readonly Element[]): Element[] {
    const { revision } = arrangement;
    const storeys = elements.flatMap((each) =>
      each.elevation === undefined ? (revision.storeyOf(each) ?? []) : each,
    );
    const contents = revision.withContents(storeys);
    return arrangement.visibleSolids().filter((solid) => contents.has(solid));
  },

  /** Files often list furniture under the storey, so what stands in a room counts as much as what is listed in it. */
  room(arrangement: Arrangement, elements: readonly Element[]): Element[] {
    const rooms = new Set(elements.flatMap((element) => roomOf(arrangement, element) ?? []));
    return contentsOf(arrangement, [...rooms]);
  },
};

function alike(arrangement: Arrangement, elements: readonly Element[], kindOf: (element: Element) => string) {
  const kinds = new Set(elements.filter((element) => !isPlace(element)).map(kindOf));
  return arrangement.revision.elements.filter(
    (other) => kinds.has(kindOf(other)) && arrangement.isVisible(other),
  );
}

const holds = (room: Element, point: Vec3) =>
  room.body !== undefined && distanceToBox(room.box, point) === 0 && contains(room.body, point);

/** The smallest room that a point is in. */
export function roomAt({ models }: Arrangement, point: Vec3): Element | undefined {
  const rooms = models.flatMap((model) =>
    model.elements.filter((room) => room.role === 'space' && holds(room, point)),
  );
  return rooms.sort((a, b) => boxDiagonal(a.box) - boxDiagonal(b.box))[0];
}

const listedRoom = (arrangement: Arrangement, element: Element) =>
  arrangement.displaced.has(element) ? undefined : ancestorsOf(element).find(({ role }) => role === 'space');

function roomOf(arrangement: Arrangement, element: Element): Element | undefined {
  if (element.role === 'space') return element;
  return listedRoom(arrangement, element) ?? roomAt(arrangement, boxCentre(arrangement.boxAround([element])));
}

export function contentsOf(arrangement: Arrangement, rooms: readonly Element[]): Element[] {
  return arrangement.visibleSolids().filter((solid) => {
    const listed = listedRoom(arrangement, solid);
    const centre = boxCentre(arrangement.boundOf(solid));
    return rooms.some((room) => room === listed || holds(room, centre));
  });
}
