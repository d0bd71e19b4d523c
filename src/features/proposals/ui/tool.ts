import { batch, computed, signal } from '@preact/signals-core';
import { pointFromLocal } from '../../../geometry/math/axes';
import { consecutivePairs, itemAt } from '../../../geometry/math/lists';
import { invert } from '../../../geometry/math/transform';
import { distance, roundToNanometre, type Vec3 } from '../../../geometry/math/vector';
import { randomGlobalId } from '../../../ifc/global-id';
import type { SnapSettings } from '../../../interaction/manipulation/drag-snapping';
import type { Handle } from '../../../interaction/manipulation/handle';
import { isPointingAt, type Pointer } from '../../../interaction/pointer';
import { catchInputError } from '../../../interaction/prompt';
import { raycast } from '../../../interaction/raycast';
import type { Tool, ToolFeedback } from '../../../interaction/tool';
import type { Workspace } from '../../../interaction/workspace';
import type { Element } from '../../../model/element';
import type { ReviewCommand } from '../../../review/commands';
import { findLocked } from '../../../review/edits/editability';
import { keyOf } from '../../../review/element-keys';
import { SHORTEST_SEGMENT } from '../../markup';
import { draftMeasurement } from '../../measurement';
import { pointInPlan } from '../kind-parts';
import { proposalIn } from '../proposal';
import type { ShapePicking } from '../shape-kind';
import { type ProposedShape, SHAPE_KIND_NAMES, shapeKind, type ShapeKindName } from '../shapes';
import { shapeHandles } from './handles';
import { pickShapePoint, type ShapePick } from './pick-point';

/** In metres. A point this near to an earlier one counts as that point, picked again. */
const SAME_POINT = 0.02;

/** Draws a new shape point by point, and then offers handles for its parameters. */
export class ProposeTool implements Tool {
  /** The kind that is being drawn. It is undefined once a shape is finished, and a click then selects. */
  readonly kind = signal<ShapeKindName | undefined>(itemAt(SHAPE_KIND_NAMES, 0));
  readonly picks = signal<readonly ShapePick[]>([]);
  /** The proposal that a hole is being drawn in. */
  readonly holeHost = signal<Element | undefined>(undefined);
  /** The selected element, if it is a proposal and nothing else is selected. */
  readonly selectedProposal = computed(() => {
    const { selection, scene } = this.workspace;
    const [element, ...others] = selection.elements.value;
    if (!element || others.length > 0) return undefined;
    return proposalIn(scene.revision.value.stateOf(element)) ? element : undefined;
  });
  /** The GlobalId that the next proposal gets. Its previews have the same one. */
  private nextId = randomGlobalId();

  constructor(
    private readonly workspace: Pick<Workspace, 'review' | 'scene' | 'selection' | 'commands' | 'notify'>,
    private readonly settings: SnapSettings,
  ) {}

  private get picking(): ShapePicking<ProposedShape> | undefined {
    return this.kind.value && shapeKind(this.kind.value).picking;
  }

  get canFinish(): boolean {
    const { picking } = this;
    return picking !== undefined && this.picks.value.length >= picking.fewestPoints;
  }

  draw(kind: ShapeKindName | undefined, holeHost?: Element): void {
    batch(() => {
      this.kind.value = kind;
      this.holeHost.value = holeHost;
      this.picks.value = [];
      this.workspace.review.preview(undefined);
    });
  }

  hint(): string {
    const hints = this.picking?.hints;
    if (hints) return hints[this.picks.value.length] ?? itemAt(hints, -1);
    return this.selectedProposal.value
      ? 'Drag a handle to change the shape, or choose another to draw.'
      : 'Choose a shape to draw, or pick a proposal.';
  }

  handles(): readonly Handle[] {
    const element = this.selectedProposal.value;
    if (!element || this.picking) return [];
    const { review, scene } = this.workspace;
    const revision = scene.revision.value;
    return findLocked(review.records.value, revision, [element]) ? [] : shapeHandles(revision, element);
  }

  feedback(pointer: Pointer | undefined): ToolFeedback {
    if (!this.picking) return { element: pointer && this.elementUnder(pointer) };
    const points = this.picks.value.map(({ point }) => point);
    const last = points.at(-1);
    const next = pointer && this.pickUnder(pointer);
    const hasNextSegment = last && next && distance(last, next.point) > SHORTEST_SEGMENT;
    return {
      snap: next?.snap,
      guides: consecutivePairs(points),
      marks: last && [last],
      draft: hasNextSegment ? draftMeasurement('distance', { points: [last, next.point] }) : undefined,
    };
  }

  /** Previews the shape with the point under the pointer, or without it if that would make no solid. */
  hover(pointer: Pointer): void {
    const picks = this.picks.value;
    if (picks.length === 0) return;
    const next = this.pickUnder(pointer);
    const candidates = next ? [[...picks, next], picks] : [picks];
    for (const candidate of candidates) {
      const problem = this.preview(candidate);
      if (!problem) return;
    }
    this.workspace.review.preview(undefined);
  }

  click(pointer: Pointer): void {
    const { picking, workspace } = this;
    if (!picking) {
      const element = this.elementUnder(pointer);
      workspace.selection.change(element ? [element] : [], 'click');
      return;
    }
    const picks = this.picks.value;
    const next = this.pickUnder(pointer);
    const isPickedAgain = (earlier: ShapePick | undefined) => {
      if (!earlier) return false;
      const isNear = next !== undefined && distance(next.point, earlier.point) < SAME_POINT;
      return isNear || isPointingAt(pointer, earlier.point);
    };
    if (isPickedAgain(picks.at(-1)) || (picking.isLoop && isPickedAgain(picks[0]))) this.finish();
    else if (next) this.addPick(next, picking);
  }

  finish(): void {
    const { commands, review, selection } = this.workspace;
    const command = this.canFinish ? this.commandFor(this.picks.value) : undefined;
    if (!command) return;
    batch(() => {
      const changes = commands.run(command);
      if (!changes) return;
      const element = this.holeHost.value ?? review.revision.find(this.nextId);
      this.nextId = randomGlobalId();
      this.draw(undefined);
      if (element) selection.change([element], 'edit');
    });
  }

  escape(): boolean {
    const picks = this.picks.value;
    this.workspace.review.preview(undefined);
    if (picks.length > 0) this.picks.value = picks.slice(0, -1);
    else if (this.holeHost.value) this.draw(undefined);
    else return false;
    return true;
  }

  private addPick(pick: ShapePick, { isLoop, mostPoints }: ShapePicking<ProposedShape>): void {
    const picks = [...this.picks.value, pick];
    // A loop may cross itself until it is closed. Any other shape must be sound at each point.
    const problem = picks.length > 1 && !isLoop ? this.preview(picks) : undefined;
    if (problem) {
      this.workspace.notify(problem);
      return;
    }
    this.picks.value = picks;
    if (picks.length === mostPoints) this.finish();
  }

  /** Shows what the picks make. If they make no solid, it returns the reason. */
  private preview(picks: readonly ShapePick[]): string | undefined {
    return catchInputError(() => this.workspace.review.preview(this.commandFor(picks)));
  }

  private commandFor(picks: readonly ShapePick[]): ReviewCommand | undefined {
    const { picking } = this;
    const [first, second, ...rest] = picks;
    if (!first || !second || !picking) return undefined;
    const points = [first.point, second.point, ...rest.map(({ point }) => point)] as const;
    const host = this.holeHost.value;
    const holeCommand = host && this.holeCommand(host, points);
    return (
      holeCommand ?? { type: 'propose', id: this.nextId, shape: picking.shapeFrom(points, first.normal) }
    );
  }

  /** Returns undefined if the element is no longer a proposal that can have holes. */
  private holeCommand(host: Element, points: readonly Vec3[]): ReviewCommand | undefined {
    const state = this.workspace.scene.revision.value.stateOf(host);
    const shape = proposalIn(state)?.shape;
    const holes = shape && shapeKind(shape.kind).holes;
    if (!shape || !holes) return undefined;
    const inverse = invert(state.transform);
    const hole = points.map((point) => pointInPlan(roundToNanometre(pointFromLocal(inverse, point))));
    return { type: 'reshape', id: keyOf(host), shape: holes.add(shape, hole) };
  }

  private elementUnder({ ray }: Pointer): Element | undefined {
    return raycast(this.workspace.scene.committed.value, ray)?.element;
  }

  private pickUnder(pointer: Pointer): ShapePick | undefined {
    return pickShapePoint(this.workspace.scene.committed.value, pointer, {
      last: this.picks.value.at(-1)?.point,
      clearance: this.picking?.clearance,
      settings: this.settings,
    });
  }
}
