import { boxCentre, isEmptyBox } from '../../geometry/box';
import type { Plane } from '../../geometry/plane';
import { add, addScaled, dot, negate, normalize, subtract, UP, type Vec3 } from '../../geometry/vector';
import type { Section } from '../../review/records';
import type { Handle } from '../manipulation/handle';
import { pick, type Hit } from '../picking';
import type { Pointer } from '../pointer';
import { storeysFromEntrance } from '../walking';
import type { Workspace } from '../workspace';
import type { Feedback, Tool } from './tool';

/** Plans are cut this far above the floor. */
export const PLAN_CUT_HEIGHT = 1.2;
/** A cut starts just inside the picked surface, so that its caps show at once. */
const FIRST_DEPTH = 0.05;
const DRAG_STEP = 0.01;

export class SectionTool implements Tool {
  constructor(private readonly workspace: Workspace) {}

  /** The section that the tool's buttons and the DXF export act on. */
  get section(): Section | undefined {
    return this.workspace.arrangement.value.sections[0];
  }

  hint(): string {
    return this.section
      ? 'Drag the arrow to move the cut, or pick another surface.'
      : 'Pick a floor to cut a plan, or a wall to cut along it.';
  }

  handles(): readonly Handle[] {
    return this.workspace.committed.value.sections.map(({ id, origin, normal }) => ({
      id: `arrow-${id}`,
      channel: 'parameter',
      look: 'arrow',
      origin,
      axes: [normal],
      tint: 'accent',
      step: DRAG_STEP,
      commandFor: ({ offset }) => ({ type: 'section', id, origin: add(origin, offset), normal }),
    }));
  }

  feedback(pointer: Pointer | undefined): Feedback {
    const hit = pointer && pick(this.workspace.arrangement.value, pointer.ray);
    return { snap: hit && { kind: 'face', point: hit.point } };
  }

  click(pointer: Pointer): void {
    const hit = pick(this.workspace.arrangement.value, pointer.ray);
    if (hit) this.place(this.planeAt(hit));
  }

  escape(): boolean {
    return false;
  }

  /** Cuts through the middle of what is shown, and takes away the viewer's side. */
  cutAcross(axis: Vec3): void {
    const box = this.workspace.arrangement.value.visibleBox();
    if (isEmptyBox(box)) return;
    const origin = boxCentre(box);
    const facesViewer = dot(subtract(this.workspace.viewer.value.eye, origin), axis) >= 0;
    this.place({ origin, normal: facesViewer ? axis : negate(axis) });
  }

  /** Cuts the plan of the selection's storey, or else of the one that the viewer stands on or enters by. */
  cutPlan(): void {
    const { arrangement, selection, viewer, models } = this.workspace;
    const box = arrangement.value.visibleBox();
    if (isEmptyBox(box)) return;
    const selected = selection.elements.value.at(-1);
    const storey =
      (selected &&
        (selected.elevation === undefined ? arrangement.value.revision.storeyOf(selected) : selected)) ??
      (viewer.value.isImmersed
        ? models[0]?.storeyAt(viewer.value.eye[2])
        : storeysFromEntrance(arrangement.value)[0]);
    const [x, y] = boxCentre(box);
    this.place({ origin: [x, y, (storey?.elevation ?? box.min[2]) + PLAN_CUT_HEIGHT], normal: UP });
  }

  flip(): void {
    if (this.section) this.place({ origin: this.section.origin, normal: negate(this.section.normal) });
  }

  remove(): void {
    if (this.section) this.workspace.review.run({ type: 'remove', id: this.section.id });
  }

  private place({ origin, normal }: Plane): void {
    this.workspace.review.run({ type: 'section', id: this.section?.id, origin, normal });
  }

  /** Sections are level or upright, whatever the slope of the picked surface. */
  private planeAt({ element, point, normal }: Hit): Plane {
    if (Math.abs(normal[2]) < 0.5) {
      const outwards = normalize([withoutNoise(normal[0]), withoutNoise(normal[1]), 0]);
      return { origin: addScaled(point, outwards, -FIRST_DEPTH), normal: outwards };
    }
    const floor = element.model.storeyAt(point[2] + FLOOR_REACH)?.elevation ?? Infinity;
    const isFloor = normal[2] > 0.99 && Math.abs(point[2] - floor) <= FLOOR_REACH;
    return { origin: addScaled(point, UP, isFloor ? PLAN_CUT_HEIGHT : -FIRST_DEPTH), normal: UP };
  }
}

/** A floor's surface lies within this of its storey's elevation. */
const FLOOR_REACH = 0.35;

const withoutNoise = (component: number) => (Math.abs(component) < 1e-4 ? 0 : component);
