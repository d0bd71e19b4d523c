import { batch, computed, signal } from '@preact/signals-core';
import { pointOutOf, WORLD_AXES } from '../../../geometry/math/axes';
import { type Box, boxCentre, boxEdges, isEmptyBox } from '../../../geometry/math/box';
import type { Plane } from '../../../geometry/math/plane';
import {
  addScaled,
  dot,
  negate,
  normalize,
  subtract,
  tidy,
  UP,
  type Vec3,
} from '../../../geometry/math/vector';
import { gizmoHandles } from '../../../interaction/manipulation/gizmo-handles';
import type { Handle } from '../../../interaction/manipulation/handle';
import { boxWithin } from '../../../interaction/manipulation/oriented-box';
import { storeyInUse } from '../../../interaction/navigation/current-storey';
import type { Pointer } from '../../../interaction/pointer';
import { problemWith } from '../../../interaction/prompt';
import { type Hit, raycast } from '../../../interaction/raycast';
import type { Feedback, Stroke, Tool } from '../../../interaction/tool';
import type { Workspace } from '../../../interaction/workspace';
import { oncePerReview } from '../../../registry/feature-context';
import type { ReviewCommand } from '../../../review/commands';
import { type RecordOf, recordsOfType } from '../../../review/records';
import { freeSectionId, MOST_SECTIONS, PLAN_CUT_HEIGHT, type Section } from '../../../review/scene/clipping';
import { boxTarget, planeTarget, sidestepped, slideHandle } from './gizmo-targets';

/** A cut starts just inside the picked surface, so that its caps show at once. */
const FIRST_DEPTH = 0.05;
/** A floor's surface lies within this of its storey's elevation. */
const FLOOR_REACH = 0.35;
const BOX_MARGIN = 0.3;
/** A held plane within about six degrees of level or upright becomes so. */
const SQUARES_WITHIN = 0.1;

export type ClipRecord = RecordOf<'section' | 'section-box'>;

export class SectionTool implements Tool {
  readonly method = signal<'face' | 'hand'>('face');
  /** `face` pushes a plane, or a side of the box, in and out. */
  readonly mode = signal<'face' | 'translate' | 'rotate'>('face');
  /** Whether the next cut is one more, and does not replace the current one. */
  readonly isAdding = signal(false);
  readonly all = computed((): ClipRecord[] =>
    recordsOfType(this.workspace.review.records.value, 'section', 'section-box'),
  );
  /** What the handles and buttons act on. */
  readonly current = computed(
    () => this.all.value.find(({ id }) => id === this.chosen.value) ?? this.all.value.at(-1),
  );
  private readonly chosen = signal<string | undefined>(undefined);

  constructor(private readonly workspace: Workspace) {}

  /** The plane whose cut a drawing shows. */
  get section(): Section | undefined {
    const isPlane = (cutter: ClipRecord | undefined): cutter is Section =>
      cutter?.type === 'section' && !cutter.isOff;
    return [this.current.value, ...this.all.value].find(isPlane);
  }

  get isFull(): boolean {
    return this.all.value.filter(({ type }) => type === 'section').length >= MOST_SECTIONS;
  }

  hint(): string {
    const current = this.isAdding.value ? undefined : this.current.value;
    if (this.method.value === 'hand') return 'Hold, and sweep the plane through the building.';
    if (current?.isOff) return 'This section is switched off.';
    if (current?.type === 'section-box') return 'Drag a handle to change the box.';
    return current
      ? 'Drag the handle to move the cut, or pick another surface.'
      : 'Pick a floor to cut a plan, or any face to cut along it.';
  }

  handles(): readonly Handle[] {
    const current = this.current.value;
    const mode = this.mode.value;
    if (!current || current.isOff || this.isAdding.value || this.method.value === 'hand') return [];
    const viewer = this.workspace.navigation.viewer.value;
    if (current.type === 'section')
      return mode === 'face' ? [slideHandle(current)] : gizmoHandles(mode, planeTarget(current), viewer);
    return gizmoHandles(mode, boxTarget(current), viewer).map((handle) =>
      sidestepped(handle, current, viewer),
    );
  }

  feedback(pointer: Pointer | undefined): Feedback {
    const { review } = this.workspace;
    const { shown: sceneState } = this.workspace.scene;
    const hit = pointer && this.picksFaces && raycast(sceneState.value, pointer.ray);
    const shown = recordsOfType(review.shown.value, 'section', 'section-box').filter(({ isOff }) => !isOff);
    const boxes = shown.flatMap((cutter) => (cutter.type === 'section-box' ? boxTarget(cutter) : []));
    return {
      snap: hit ? { kind: 'face', point: hit.point } : undefined,
      planes: shown.filter((cutter) => cutter.type === 'section'),
      guides: boxes.flatMap((target) => boxEdges(target.box(), (corner) => pointOutOf(target.axes, corner))),
    };
  }

  click(pointer: Pointer): void {
    const hit = this.picksFaces && raycast(this.workspace.scene.shown.value, pointer.ray);
    if (hit) this.place(planeAt(hit));
  }

  /** A hand carries the plane. A cursor has no depth, so there it lies at whatever is under the cursor. */
  stroke(first: Pointer): Stroke | undefined {
    if (this.method.value !== 'hand') return undefined;
    const { review } = this.workspace;
    const { committed } = this.workspace.scene;
    const { viewer } = this.workspace.navigation;
    let plane: Plane | undefined;
    const move = ({ ray, grip }: Pointer) => {
      const origin = grip ? ray.origin : raycast(committed.value, ray, { isUncut: true })?.point;
      if (origin)
        plane = {
          origin,
          normal: squaredUp(negate(grip ? ray.direction : viewer.value.forward), SQUARES_WITHIN),
        };
      problemWith(() => review.preview(plane && this.commandFor(plane)));
    };
    const cancel = () => review.preview(undefined);
    move(first);
    return { move, cancel, end: () => batch(() => (cancel(), plane && this.place(plane), true)) };
  }

  escape(): boolean {
    const wasAdding = this.isAdding.value;
    this.isAdding.value = false;
    return wasAdding;
  }

  choose(id: string): void {
    batch(() => ([this.chosen.value, this.isAdding.value] = [id, false]));
  }

  /** Cuts through the middle of what is shown, and takes away the viewer's side. */
  cutAcross(axis: Vec3): void {
    const box = this.workspace.scene.shown.value.visibleBox();
    if (isEmptyBox(box)) return;
    const origin = boxCentre(box);
    const facesViewer = dot(subtract(this.workspace.navigation.viewer.value.eye, origin), axis) >= 0;
    this.place({ origin, normal: facesViewer ? axis : negate(axis) });
  }

  cutPlan(): void {
    const box = this.workspace.scene.shown.value.visibleBox();
    if (isEmptyBox(box)) return;
    const [x, y] = boxCentre(box);
    this.place({
      origin: [x, y, (storeyInUse(this.workspace)?.elevation ?? box.min[2]) + PLAN_CUT_HEIGHT],
      normal: UP,
    });
  }

  /** Around one element, the box lies as that does. Around a storey it stops short of the ceiling, to let the eye in. */
  fitBox(to: 'selection' | 'storey' | 'model'): void {
    const { selection } = this.workspace;
    const { committed } = this.workspace.scene;
    const sceneState = committed.value;
    const selected = selection.elements.value;
    const storey = storeyInUse(this.workspace);
    const only =
      to === 'selection' && selected.length === 1 && selected[0]!.role === 'physical'
        ? selected[0]
        : undefined;
    const axes = only ? sceneState.revision.axesOf(only) : WORLD_AXES;
    let box: Box = only
      ? boxWithin(sceneState, [only], axes)
      : to === 'selection'
        ? sceneState.boxAround(selected)
        : sceneState.visibleBox();
    if (isEmptyBox(box)) return this.workspace.notify('There is nothing to fit the box to.');
    box = { min: addScaled(box.min, [1, 1, 1], -BOX_MARGIN), max: addScaled(box.max, [1, 1, 1], BOX_MARGIN) };
    if (to === 'storey' && storey) {
      const above = storey.element.model.storeys.find(({ elevation }) => elevation > storey.elevation + 2);
      const top = above ? above.elevation - 2 * BOX_MARGIN : box.max[2];
      box = {
        min: [box.min[0], box.min[1], storey.elevation - BOX_MARGIN],
        max: [box.max[0], box.max[1], top],
      };
    }
    this.run({
      type: 'section-box',
      centre: pointOutOf(axes, boxCentre(box)),
      size: tidy(subtract(box.max, box.min)),
      x: axes.x,
      z: axes.z,
    });
  }

  flip({ id, origin, normal }: Section): void {
    this.run({ type: 'section', id, origin, normal: negate(normal) });
  }

  /** A positive distance cuts deeper. */
  nudge({ id, origin, normal }: Section, metres: number): void {
    this.run({ type: 'section', id, origin: addScaled(origin, normal, -metres), normal });
  }

  toggle(cutter: ClipRecord): void {
    const isOff = !cutter.isOff;
    if (cutter.type === 'section')
      return this.run({
        type: 'section',
        id: cutter.id,
        origin: cutter.origin,
        normal: cutter.normal,
        isOff,
      });
    this.run({
      type: 'section-box',
      centre: cutter.centre,
      size: cutter.size,
      x: cutter.x,
      z: cutter.z,
      isOff,
    });
  }

  /** A click that misses one of the box's handles must not add a plane. */
  private get picksFaces(): boolean {
    return (
      this.method.value === 'face' && (this.isAdding.value || this.current.value?.type !== 'section-box')
    );
  }

  private commandFor({ origin, normal }: Plane): ReviewCommand {
    const current = this.isAdding.value ? undefined : this.current.value;
    return {
      type: 'section',
      id: current?.type === 'section' ? current.id : freeSectionId(this.workspace.review.records.value),
      origin,
      normal,
    };
  }

  private place(plane: Plane): void {
    this.run(this.commandFor(plane));
  }

  private run(command: ReviewCommand): void {
    batch(() => {
      const [id] = this.workspace.commands.run(command)?.keys() ?? [];
      if (id) this.choose(id);
    });
  }
}

function planeAt({ element, point, normal }: Hit): Plane {
  const outwards = squaredUp(normal, 1e-4);
  const floor = element.model.storeyAt(point[2] + FLOOR_REACH)?.elevation ?? Infinity;
  const isFloor = normal[2] > 0.99 && Math.abs(point[2] - floor) <= FLOOR_REACH;
  return isFloor
    ? { origin: addScaled(point, UP, PLAN_CUT_HEIGHT), normal: UP }
    : { origin: addScaled(point, outwards, -FIRST_DEPTH), normal: outwards };
}

function squaredUp([x, y, z]: Vec3, within: number): Vec3 {
  const kept = (part: number) => (Math.abs(part) < within ? 0 : part);
  return normalize([kept(x), kept(y), kept(z)]);
}

export const sectionToolOf = oncePerReview(({ workspace }) => new SectionTool(workspace));
