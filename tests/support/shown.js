import { expect } from 'vitest';

/** The class, name and box of each solid as a review has it, by GlobalId. */
export const shownBy = ({ sceneState }) =>
  Object.fromEntries(
    sceneState.visibleSolids().map((solid) => {
      const { min, max } = sceneState.boxOf(solid);
      return [
        solid.globalId,
        { className: solid.className, name: sceneState.revision.nameOf(solid), box: [...min, ...max] },
      ];
    }),
  );

/** To compare with, to a millimetre. */
export const roughly = (shown) =>
  Object.fromEntries(
    Object.entries(shown).map(([id, each]) => [
      id,
      { ...each, box: each.box.map((value) => expect.closeTo(value, 2.7)) },
    ]),
  );
