import { add, addScaled, cross, dot, UP, type Vec3, Y_AXIS, ZERO } from '../../geometry/math/vector';
import type { Action } from '../../ui/panel';
import type { CameraController } from '../camera-controller';
import { axesOf, type CameraAxes } from '../orbit-camera';
import { STANDARD_VIEWS } from '../view-actions';
import { Button } from './button';

/** Half the cube's side, in CSS pixels. */
const HALF_SIDE = 28;
/** A face that is turned further away than this cosine is not drawn. */
const LEAST_FACING = 0.02;
/** Each face is a grid of three by three buttons, listed from the top left. */
const CELLS = [1, 0, -1].flatMap((row) => [-1, 0, 1].map((column) => [column, row] as const));

const viewNameOf = (direction: Vec3) =>
  Object.entries(STANDARD_VIEWS)
    .filter(([, side]) => dot(side, direction) > 0)
    .map(([name]) => name)
    .join(' ');

interface Props {
  camera: Pick<CameraController, 'pose' | 'fit'>;
  hasCube: boolean;
  actions: readonly Action[];
}

/** A cube that turns with the camera. Its faces, edges and corners each give the view from there. */
export function ViewCube({ camera, hasCube, actions }: Props) {
  const axes = axesOf(camera.pose.value);
  const faces = hasCube ? Object.entries(STANDARD_VIEWS) : [];
  return (
    <div class="view-cube" role="group" aria-label="Standard views">
      <div class="cube">
        {faces.map(([name, normal]) => (
          <Face key={name} name={name} normal={normal} axes={axes} onChoose={(from) => camera.fit(from)} />
        ))}
      </div>
      <div class="card">
        {actions.map((action) => (
          <Button key={action.label} action={action} look="icon" />
        ))}
      </div>
    </div>
  );
}

interface FaceProps {
  name: string;
  normal: Vec3;
  axes: CameraAxes;
  onChoose: (from: Vec3) => void;
}

function Face({ name, normal, axes, onChoose }: FaceProps) {
  const facing = -dot(normal, axes.forward);
  if (facing <= LEAST_FACING) return null;
  const upwards = normal[2] === 0 ? UP : addScaled(ZERO, Y_AXIS, normal[2]);
  const across = cross(upwards, normal);
  const onScreen = (vector: Vec3) => [dot(vector, axes.right), -dot(vector, axes.up)];
  const matrix = [
    ...onScreen(across),
    ...onScreen(upwards).map((part) => -part),
    ...onScreen(normal).map((part) => part * HALF_SIDE),
  ];
  const style = { transform: `matrix(${matrix.join()})`, filter: `brightness(${0.88 + 0.12 * facing})` };
  return (
    <div class="face" style={style}>
      {CELLS.map(([column, row]) => {
        const from = add(normal, addScaled(addScaled(ZERO, across, column), upwards, row));
        const isMiddle = column === 0 && row === 0;
        return (
          <button
            type="button"
            aria-label={`${viewNameOf(from)} view`}
            tabIndex={isMiddle ? 0 : -1}
            onClick={() => onChoose(from)}
          >
            {isMiddle && name}
          </button>
        );
      })}
    </div>
  );
}
