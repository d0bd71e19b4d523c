import { batch, computed, signal } from '@preact/signals-core';
import { pointFromLocal } from '../../../geometry/math/axes';
import { boxCentre, boxEdges, isEmptyBox } from '../../../geometry/math/box';
import type { Plane } from '../../../geometry/math/plane';
import {
  addScaled,
  dot,
  negate,
  normalize,
  type Segment,
  subtract,
  UP,
  type Vec3,
} from '../../../geometry/math/vector';
import { gizmoHandles } from '../../../interaction/manipulation/gizmo-handles';
import type { Handle } from '../../../interaction/manipulation/handle';
import { currentStorey } from '../../../interaction/navigation/current-storey';
import type { Pointer } from '../../../interaction/pointer';
import { catchInputError } from '../../../interaction/prompt';
import { type Hit, raycast } from '../../../interaction/raycast';
import type { Tool, ToolFeedback, ToolGesture } from '../../../interaction/tool';
import type { Workspace } from '../../../interaction/workspace';
import { oncePerReview } from '../../../registry/feature-context';
import type { ReviewCommand } from '../../../review/commands';
import { type RecordOf, recordsOfType } from '../../../review/records';
import { freeSectionId } from '../../../review/scene/clipping-commands';
import { PLAN_CUT_HEIGHT } from '../../../review/scene/clipping-planes';
import { MOST_SECTIONS, type Section, type SectionBox } from '../../../review/scene/clipping-records';
import { type BoxScope, fitBoxCommand } from './fit-box';
import { boxTarget, planeTarget, shiftedIfEndOn, slideHandle } from './gizmo-targets';

/** A cut starts this far inside the picked surface, so that its caps show at once. In metres. */
const INITIAL_DEPTH = 0.05;
/** A floor's surface lies within this of its storey's elevation. In metres. */
const FLOOR_TOLERANCE = 0.35;
/** A held plane that is within about six degrees of level or upright snaps to that. */
const HELD_NORMAL_TOLERANCE = 0.1;
/** The normal of a picked face loses only its rounding errors. */
const FACE_NORMAL_TOLERANCE = 1e-4;

export type ClipRecord = RecordOf<'section' | 'section-box'>;

export class SectionTool implements Tool {
  readonly method = signal<'face' | 'hand'>('face');
  /** `face` pushes a plane, or a face of the box, in and out. */
  readonly mode = signal<'face' | 'translate' | 'rotate'>('face');
  /** Whether the next cut adds a plane, and does not replace the current one. */
  readonly isAdding = signal(false);
  readonly clips = computed((): readonly ClipRecord[] =>
    recordsOfType(this.workspace.review.records.value, 'section', 'section-box'),
  );
  /** The clip record that was chosen, or else the newest. */
  readonly current = computed(
    () => this.clips.value.find(({ id }) => id === this.chosenId.value) ?? this.clips.value.at(-1),
  );
  private readonly chosenId = signal<string | undefined>(undefined);

  constructor(
    private readonly workspace: Pick<
      Workspace,
      'models' | 'review' | 'scene' | 'selection' | 'navigation' | 'commands' | 'notify'
    >,
  ) {}

  /** The clip record that the handles and buttons act on. There is none while a plane is being added. */
  get clipInEdit(): ClipRecord | undefined {
    return this.isAdding.value ? undefined : this.current.value;
  }

  /** The plane whose cut a drawing shows. */
  get activePlane(): Section | undefined {
    const isActivePlane = (clip: ClipRecord | undefined): clip is Section =>
      clip?.type === 'section' && !clip.isOff;
    return [this.current.value, ...this.clips.value].find(isActivePlane);
  }

  get isFull(): boolean {
    return this.clips.value.filter(({ type }) => type === 'section').length >= MOST_SECTIONS;
  }

  hint(): string {
    const clip = this.clipInEdit;
    if (this.method.value === 'hand') return 'Hold, and sweep the plane through the building.';
    if (!clip) return 'Pick a floor to cut a plan, or any face to cut along it.';
    if (clip.isOff) return 'This section is switched off.';
    if (clip.type === 'section-box') return 'Drag a handle to change the box.';
    return 'Drag the handle to move the cut, or pick another surface.';
  }

  handles(): readonly Handle[] {
    const clip = this.clipInEdit;
    const mode = this.mode.value;
    if (!clip || clip.isOff || this.method.value === 'hand') return [];
    const viewer = this.workspace.navigation.viewer.value;
    if (clip.type === 'section')
      return mode === 'face' ? [slideHandle(clip)] : gizmoHandles(mode, planeTarget(clip), viewer);
    return gizmoHandles(mode, boxTarget(clip), viewer).map((handle) => shiftedIfEndOn(handle, clip, viewer));
  }

  feedback(pointer: Pointer | undefined): ToolFeedback {
    const hit = pointer && this.faceUnder(pointer);
    const clips = recordsOfType(this.workspace.review.shown.value, 'section', 'section-box');
    const active = clips.filter(({ isOff }) => !isOff);
    return {
      snap: hit && { kind: 'face', point: hit.point },
      planes: active.filter((clip) => clip.type === 'section'),
      guides: active.filter((clip) => clip.type === 'section-box').flatMap(edgesOf),
    };
  }

  click(pointer: Pointer): void {
    const hit = this.faceUnder(pointer);
    if (hit) this.place(planeAt(hit));
  }

  beginGesture(start: Pointer): ToolGesture | undefined {
    if (this.method.value !== 'hand') return undefined;
    const { review } = this.workspace;
    let plane: Plane | undefined;
    const move = (pointer: Pointer) => {
      plane = this.planeHeldBy(pointer) ?? plane;
      // A plane that would be refused has no preview. The person is told why when they let go.
      catchInputError(() => review.preview(plane && this.commandFor(plane)));
    };
    const cancel = () => review.preview(undefined);
    const end = () => {
      batch(() => {
        cancel();
        if (plane) this.place(plane);
      });
      return true;
    };
    move(start);
    return { move, cancel, end };
  }

  escape(): boolean {
    const wasAdding = this.isAdding.value;
    this.isAdding.value = false;
    return wasAdding;
  }

  choose(id: string): void {
    batch(() => {
      this.chosenId.value = id;
      this.isAdding.value = false;
    });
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
    const floorLevel = currentStorey(this.workspace)?.elevation ?? box.min[2];
    this.place({ origin: [x, y, floorLevel + PLAN_CUT_HEIGHT], normal: UP });
  }

  fitBox(scope: BoxScope): void {
    const command = fitBoxCommand(this.workspace, scope);
    if (command) this.runAndChoose(command);
    else this.workspace.notify('There is nothing to fit the box to.');
  }

  flip({ id, origin, normal }: Section): void {
    this.runAndChoose({ type: 'section', id, origin, normal: negate(normal) });
  }

  /** A positive distance cuts deeper. */
  nudge({ id, origin, normal }: Section, metres: number): void {
    this.runAndChoose({ type: 'section', id, origin: addScaled(origin, normal, -metres), normal });
  }

  toggle(clip: ClipRecord): void {
    const isOff = !clip.isOff;
    if (clip.type === 'section') {
      const { id, origin, normal } = clip;
      this.runAndChoose({ type: 'section', id, origin, normal, isOff });
    } else {
      const { centre, size, x, z } = clip;
      this.runAndChoose({ type: 'section-box', centre, size, x, z, isOff });
    }
  }

  /** No face is picked while the box is edited, since a click that misses one of its handles must not add a plane. */
  private faceUnder({ ray }: Pointer): Hit | undefined {
    const picksFaces = this.method.value === 'face' && this.clipInEdit?.type !== 'section-box';
    return picksFaces ? raycast(this.workspace.scene.shown.value, ray) : undefined;
  }

  /** A hand carries the plane. A cursor has no depth, so its plane lies at whatever is under it. */
  private planeHeldBy({ ray, grip }: Pointer): Plane | undefined {
    const { scene, navigation } = this.workspace;
    const origin = grip ? ray.origin : raycast(scene.committed.value, ray, { ignoresSections: true })?.point;
    if (!origin) return undefined;
    const forward = grip ? ray.direction : navigation.viewer.value.forward;
    return { origin, normal: snappedToAxes(negate(forward), HELD_NORMAL_TOLERANCE) };
  }

  private commandFor({ origin, normal }: Plane): ReviewCommand {
    const clip = this.clipInEdit;
    const id = clip?.type === 'section' ? clip.id : freeSectionId(this.workspace.review.records.value);
    return { type: 'section', id, origin, normal };
  }

  private place(plane: Plane): void {
    this.runAndChoose(this.commandFor(plane));
  }

  private runAndChoose(command: ReviewCommand): void {
    batch(() => {
      const [id] = this.workspace.commands.run(command)?.keys() ?? [];
      if (id) this.choose(id);
    });
  }
}

function edgesOf(box: SectionBox): Segment[] {
  const target = boxTarget(box);
  return boxEdges(target.box(), (corner) => pointFromLocal(target.axes, corner));
}

/** A floor gives a plan's cut above it. Any other face gives a cut just inside it. */
function planeAt({ element, point, normal }: Hit): Plane {
  const floorLevel = element.model.storeyAt(point[2] + FLOOR_TOLERANCE)?.elevation ?? Infinity;
  const isFloor = normal[2] > 0.99 && Math.abs(point[2] - floorLevel) <= FLOOR_TOLERANCE;
  if (isFloor) return { origin: addScaled(point, UP, PLAN_CUT_HEIGHT), normal: UP };
  const outwards = snappedToAxes(normal, FACE_NORMAL_TOLERANCE);
  return { origin: addScaled(point, outwards, -INITIAL_DEPTH), normal: outwards };
}

/** Sets the components of a unit vector that are smaller than the tolerance to zero. */
function snappedToAxes([x, y, z]: Vec3, tolerance: number): Vec3 {
  const snapped = (component: number) => (Math.abs(component) < tolerance ? 0 : component);
  return normalize([snapped(x), snapped(y), snapped(z)]);
}

export const sectionToolOf = oncePerReview(({ workspace }) => new SectionTool(workspace));
