import { batch, computed, signal } from '@preact/signals-core';
import type { Snap } from '../../geometry/mesh/snapping';
import type { Element } from '../../model/element';
import type { Records } from '../../review/records';
import { Emitter } from '../emitter';
import type { Pointer } from '../pointer';
import { problemWith } from '../prompt';
import { CLASH } from '../selection/highlights';
import type { Workspace } from '../workspace';
import { ClashWatch, NO_CLASHES } from './clashes';
import { type Amount, amountOf, type Drag, type DragEvent } from './drag';
import { inSteps, onElement, SnapSettings } from './drag-snapping';
import { Grab } from './grab';
import type { Handle } from './handle';
import { isSameMotion, type Motion, motionBetween, STILL } from './motion';
import { PointerSmoother } from './pointer-smoother';
import type { Tracker } from './trackers';

interface Workings {
  readonly tracker: Tracker;
  readonly moving: ReadonlySet<Element>;
  readonly clashes: ClashWatch;
  readonly smoothers: Map<string, PointerSmoother>;
  /** The latest that meant anything, to snap anew when a setting changes. */
  input?: { readonly pointer: Pointer; readonly motion: Motion };
}

const EXAMPLES = { length: '1.2 m or 1200', angle: '90', factor: '1.5 or 150%' };

/** The manipulation core: the one drag, of any handle, by any pointer. It previews, and commits once or cancels. */
export class Dragger {
  readonly drag = signal<Drag | undefined>(undefined);
  readonly events = new Emitter<DragEvent>();
  readonly settings = new SnapSettings();
  private readonly committed = signal<{ drag: Drag; records: Records } | undefined>(undefined);
  /** The last drag, for as long as it is the latest change and so can be given an exact value. */
  readonly amendable = computed(() => {
    const last = this.committed.value;
    return last?.records === this.workspace.review.records.value ? last.drag : undefined;
  });
  private workings: Workings | undefined;

  constructor(private readonly workspace: Workspace) {
    const { usesSteps, length, degrees, factor, target } = this.settings;
    for (const setting of [usesSteps, length, degrees, factor, target])
      setting.subscribe(() => this.snapAnew());
  }

  /** Whether that pointer is one of those that hold the drag. */
  isHeldBy(pointerId: string): boolean {
    return this.drag.value?.pointerId === pointerId || (this.grab?.holds(pointerId) ?? false);
  }

  begin(handle: Handle, tracker: Tracker, pointer?: Pointer): void {
    const { review } = this.workspace;
    const { committed } = this.workspace.scene;
    if (!this.workspace.commands.attempt(() => (review.checkFree(handle.elements ?? []), true))) return;
    const start = committed.value;
    const moving = start.revision.takenAlong(handle.elements ?? []);
    const smoothers = new Map(pointer ? [[pointer.id, new PointerSmoother(pointer)]] : []);
    this.workings = { tracker, moving, clashes: new ClashWatch(start, moving), smoothers };
    const { channel } = handle;
    const drag = { pointerId: pointer?.id, handle, channel, start: tracker.start, clashes: NO_CLASHES };
    this.drag.value = { ...drag, total: STILL, latest: STILL };
    this.events.emit({ type: 'begin', drag: this.drag.value });
  }

  /** A second hand takes hold of what the first has grabbed. */
  join(pointer: Pointer): void {
    if (!this.grab || this.isHeldBy(pointer.id)) return;
    this.grab.join(pointer);
    this.workings?.smoothers.set(pointer.id, new PointerSmoother(pointer));
  }

  move(shaky: Pointer): void {
    const { workings } = this;
    if (!workings || !this.isHeldBy(shaky.id)) return;
    const pointer = workings.smoothers.get(shaky.id)!.steady(shaky, this.settings.isPrecise.value);
    // A ray that is no use to the handle's own axes may still point at something to snap to.
    workings.input = { pointer, motion: workings.tracker.follow(pointer) ?? workings.input?.motion ?? STILL };
    this.snapAnew();
  }

  /** Letting go of a handle that never moved asks how far it should. */
  release(pointerId: string): void {
    const drag = this.drag.value;
    if (!drag || !this.isHeldBy(pointerId)) return;
    if (drag.pointerId !== pointerId) this.grab?.leave(pointerId);
    else if (!isSameMotion(drag.total, STILL)) this.commit();
    else if (drag.latest !== STILL || !this.askForValue()) this.cancel();
  }

  /** The pointer has gone, which leaves a grab to the other hand only if that was the first. */
  lose(pointerId: string): void {
    if (this.drag.value?.pointerId === pointerId) this.cancel();
    else if (this.isHeldBy(pointerId)) this.grab?.leave(pointerId);
  }

  cancel(): void {
    const drag = this.end();
    if (drag) this.events.emit({ type: 'cancel', drag });
  }

  /**
   * Asks for the exact value of the drag under way, or else of the last one.
   * False if there is none that one number could describe.
   */
  askForValue(typedSoFar = ''): boolean {
    const drag = this.drag.value;
    const last = this.amendable.value;
    const amount = (drag ?? last) && amountOf((drag ?? last)!);
    if (!amount) return false;
    const question = {
      label: amount.name,
      keys: 'number',
      start: typedSoFar,
      example: EXAMPLES[amount.kind],
    } as const;
    if (!drag) {
      this.workspace.prompt.ask({ ...question, answer: (text) => this.amend(last!, amount, text) });
      return true;
    }
    this.drag.value = { ...drag, pointerId: undefined };
    this.workspace.prompt.ask({
      ...question,
      preview: (text) =>
        this.show(text.trim() ? amount.motionFor(text, this.workspace.settings.units.value) : drag.total),
      answer: (text) => {
        if (text.trim()) this.show(amount.motionFor(text, this.workspace.settings.units.value));
        this.commit();
      },
      cancel: () => this.cancel(),
    });
    return true;
  }

  /** Asks for the value of a handle that nobody has taken hold of. */
  askAbout(handle: Handle): void {
    this.workspace.prompt.cancel();
    this.cancel();
    this.begin(handle, { start: handle.origin, follow: () => undefined });
    if (!this.askForValue()) this.cancel();
  }

  private get grab(): Grab | undefined {
    const tracker = this.drag.value?.pointerId === undefined ? undefined : this.workings?.tracker;
    return tracker instanceof Grab ? tracker : undefined;
  }

  private snapAnew(): void {
    const drag = this.drag.peek();
    const { workings, settings } = this;
    if (drag?.pointerId === undefined || !workings?.input) return;
    const { pointer, motion } = workings.input;
    const sceneState = this.workspace.scene.committed.value;
    const snapped = onElement(drag.handle, pointer, sceneState, workings.moving, settings.target.value);
    const total = snapped ? { ...STILL, offset: snapped.offset } : inSteps(drag.handle, motion, settings);
    // Where the command would be refused, as for a size below zero, the drag stays at the last good place.
    problemWith(() => this.show(total, snapped?.snap));
  }

  private show(total: Motion, snap?: Snap): void {
    const before = this.drag.peek();
    const { workspace, workings } = this;
    if (!before || !workings) return;
    if (isSameMotion(total, before.total)) {
      if (snap ?? before.snap) this.drag.value = { ...before, snap };
      return;
    }
    const drag = batch(() => {
      workspace.review.preview(before.handle.commandFor(total));
      const clashes = workings.clashes.in(workspace.scene.shown.value);
      workspace.appearance.highlights.set(CLASH, clashes.elements);
      return (this.drag.value = {
        ...before,
        total,
        latest: motionBetween(before.total, total),
        snap,
        clashes,
      });
    });
    this.events.emit({ type: 'update', drag });
  }

  private commit(): void {
    const { workspace } = this;
    const event = batch((): DragEvent | undefined => {
      const drag = this.end();
      const isDone =
        drag &&
        !isSameMotion(drag.total, STILL) &&
        workspace.commands.run(drag.handle.commandFor(drag.total));
      if (isDone) this.committed.value = { drag, records: workspace.review.records.value };
      return drag && { type: isDone ? 'commit' : 'cancel', drag };
    });
    if (event) this.events.emit(event);
  }

  /** Takes the last drag's step back and makes it again with another value, so it stays one undo step. */
  private amend(last: Drag, amount: Amount, text: string): void {
    const { review } = this.workspace;
    const total = amount.motionFor(text, this.workspace.settings.units.value);
    if (this.amendable.value !== last) return;
    const drag = { ...last, total, latest: motionBetween(last.total, total) };
    batch(() => {
      review.document.undo();
      try {
        review.run(last.handle.commandFor(total));
        this.committed.value = isSameMotion(total, STILL)
          ? undefined
          : { drag, records: review.records.value };
      } catch (error) {
        review.document.redo();
        this.committed.value = { drag: last, records: review.records.value };
        throw error;
      }
    });
    this.events.emit({ type: 'commit', drag });
  }

  private end(): Drag | undefined {
    const drag = this.drag.peek();
    if (!drag) return undefined;
    this.workings = undefined;
    batch(() => {
      this.drag.value = undefined;
      this.workspace.review.preview(undefined);
      this.workspace.appearance.highlights.set(CLASH, []);
    });
    return drag;
  }
}
