import { add, addScaled, cross, dot, UP, type Vec3, Y_AXIS } from '../../geometry/math/vector';
import type { Action } from '../../ui/panel';
import { axesOf } from '../orbit-camera';
import { SIDES } from '../view-actions';
import type { CanvasView } from '../viewport';
import { Button } from './button';

/** Half the cube's side, in CSS pixels. */
const HALF = 28;
const CELLS = [1, 0, -1].flatMap((row) => [-1, 0, 1].map((column) => [column, row] as const));

const nameOf = (direction: Vec3) =>
  Object.entries(SIDES)
    .filter(([, side]) => dot(side, direction) > 0)
    .map(([name]) => name)
    .join(' ');

/** Turns with the camera. Its faces, edges and corners each give the view from there. */
export function ViewCube({
  viewport,
  hasCube,
  actions,
}: {
  viewport: CanvasView;
  hasCube: boolean;
  actions: readonly Action[];
}) {
  const { right, up, forward } = axesOf(viewport.pose.value);
  const onScreen = (vector: Vec3) => [dot(vector, right), -dot(vector, up)];
  return (
    <div class="view-cube" role="group" aria-label="Standard views">
      <div class="cube">
        {(hasCube ? Object.entries(SIDES) : []).map(([name, normal]) => {
          const facing = -dot(normal, forward);
          const upwards: Vec3 = normal[2] === 0 ? UP : addScaled([0, 0, 0], Y_AXIS, normal[2]);
          const across = cross(upwards, normal);
          const matrix = [
            ...onScreen(across),
            ...onScreen(upwards).map((part) => -part),
            ...onScreen(normal).map((part) => part * HALF),
          ];
          const style = {
            transform: `matrix(${matrix.join()})`,
            filter: `brightness(${0.88 + 0.12 * facing})`,
          };
          return (
            facing > 0.02 && (
              <div key={name} class="face" style={style}>
                {CELLS.map(([column, row]) => {
                  const from = add(normal, addScaled(addScaled([0, 0, 0], across, column), upwards, row));
                  const isMiddle = column === 0 && row === 0;
                  return (
                    <button
                      type="button"
                      aria-label={`${nameOf(from)} view`}
                      tabIndex={isMiddle ? 0 : -1}
                      onClick={() => viewport.fit(from)}
                    >
                      {isMiddle && name}
                    </button>
                  );
                })}
              </div>
            )
          );
        })}
      </div>
      <div class="card">
        {actions.map((action) => (
          <Button key={action.label} action={action} look="icon" />
        ))}
      </div>
    </div>
  );
}
