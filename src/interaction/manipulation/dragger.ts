import { batch, computed, signal } from '@preact/signals-core';
import type { Snap } from '../../geometry/mesh/snapping';
import type { Element } from '../../model/element';
import type { Records } from '../../review/records';
import { Emitter } from '../emitter';
import type { Pointer } from '../pointer';
import { catchInputError } from '../prompt';
import { CLASH } from '../selection/highlights';
import type { Workspace } from '../workspace';
import { ClashDetector, type Clashes, NO_CLASHES } from './clashes';
import { type Drag, type DragEvent, dragValueOf } from './drag';
import { SnapSettings, snapToModel, snapToSteps } from './drag-snapping';
import { Grab } from './grab';
import type { Handle } from './handle';
import { isSameMotion, type Motion, motionBetween, NO_MOTION } from './motion';
import { PointerSmoother } from './pointer-smoother';
import type { Tracker } from './trackers';

/** What a drag needs while it is under way, besides the `Drag` that others see. */
interface DragSession {
  readonly tracker: Tracker;
  readonly moving: ReadonlySet<Element>;
  readonly clashDetector: ClashDetector;
  readonly smoothers: Map<string, PointerSmoother>;
  /** The latest pointer and usable motion, which are snapped again when a setting changes. */
  input?: { readonly pointer: Pointer; readonly motion: Motion };
}

type DraggerParts = Pick<
  Workspace,
  'review' | 'scene' | 'commands' | 'prompt' | 'settings' | 'elementStyles' | 'navigation'
>;

const EXAMPLES = { length: '1.2 m or 1200', angle: '90', factor: '1.5 or 150%' };

/** In a headset, a frame's search for clashes handles about this many triangles. */
const CLASH_BUDGET = 1500;

/** Runs the one drag that can be under way, of any handle by any pointer. It previews, and commits once or cancels. */
export class Dragger {
  readonly drag = signal<Drag | undefined>(undefined);
  readonly events = new Emitter<DragEvent>();
  readonly settings = new SnapSettings();
  private readonly committed = signal<{ drag: Drag; records: Records } | undefined>(undefined);
  /** The last drag, for as long as it is the latest change and so can be given an exact value. */
  readonly lastDrag = computed(() => {
    const last = this.committed.value;
    return last?.records === this.workspace.review.records.value ? last.drag : undefined;
  });
  private session: DragSession | undefined;

  constructor(private readonly workspace: DraggerParts) {
    const { usesSteps, length, degrees, factor, target } = this.settings;
    for (const setting of [usesSteps, length, degrees, factor, target])
      setting.subscribe(() => this.snapAndPreview());
  }

  /** Whether that pointer is one of those that hold the drag. */
  isHeldBy(pointerId: string): boolean {
    return this.drag.value?.pointerId === pointerId || (this.grab?.holds(pointerId) ?? false);
  }

  begin(handle: Handle, tracker: Tracker, pointer?: Pointer): void {
    const { review, scene, commands } = this.workspace;
    const elements = handle.elements ?? [];
    const isFree = commands.attempt(() => {
      review.checkNotDragged(elements);
      return true;
    });
    if (!isFree) return;
    const start = scene.committed.value;
    const moving = start.revision.withDependents(elements);
    const smoothers = new Map<string, PointerSmoother>();
    if (pointer) smoothers.set(pointer.id, new PointerSmoother(pointer));
    this.session = { tracker, moving, clashDetector: new ClashDetector(start, moving), smoothers };
    this.drag.value = {
      pointerId: pointer?.id,
      handle,
      channel: handle.channel,
      start: tracker.start,
      clashes: NO_CLASHES,
      total: NO_MOTION,
      latest: NO_MOTION,
    };
    this.events.emit({ type: 'begin', drag: this.drag.value });
  }

  /** A second hand takes hold of what the first has grabbed. */
  join(pointer: Pointer): void {
    if (!this.grab || this.isHeldBy(pointer.id)) return;
    this.grab.join(pointer);
    this.session?.smoothers.set(pointer.id, new PointerSmoother(pointer));
  }

  move(rawPointer: Pointer): void {
    const { session } = this;
    const smoother = session?.smoothers.get(rawPointer.id);
    if (!session || !smoother || !this.isHeldBy(rawPointer.id)) return;
    const pointer = smoother.smooth(rawPointer, this.settings.isPrecise.value);
    // A ray that is no use to the handle's own axes may still point at something to snap to.
    const motion = session.tracker.follow(pointer) ?? session.input?.motion ?? NO_MOTION;
    session.input = { pointer, motion };
    this.snapAndPreview();
  }

  /** Releasing a handle that never moved prompts for how far it should go. */
  release(pointerId: string): void {
    const drag = this.drag.value;
    if (!drag || !this.isHeldBy(pointerId)) return;
    if (drag.pointerId !== pointerId) {
      this.grab?.leave(pointerId);
    } else if (!isSameMotion(drag.total, NO_MOTION)) {
      this.commit();
    } else {
      const neverMoved = drag.latest === NO_MOTION;
      const isPrompting = neverMoved && this.askForValue();
      if (!isPrompting) this.cancel();
    }
  }

  /** Losing the pointer that began the drag cancels it. Losing a second hand leaves the grab to the first. */
  lose(pointerId: string): void {
    if (this.drag.value?.pointerId === pointerId) this.cancel();
    else if (this.isHeldBy(pointerId)) this.grab?.leave(pointerId);
  }

  cancel(): void {
    const drag = this.end();
    if (drag) this.events.emit({ type: 'cancel', drag });
  }

  /**
   * Prompts for the exact value of the drag under way, or else of the last one.
   * Returns false if there is no drag that one number could describe.
   */
  askForValue(typedSoFar = ''): boolean {
    const current = this.drag.value;
    const drag = current ?? this.lastDrag.value;
    const value = drag && dragValueOf(drag);
    if (!drag || !value) return false;
    const { prompt, settings } = this.workspace;
    const motionFor = (text: string) => value.motionFor(text, settings.units.value);
    const request = {
      label: value.name,
      keys: 'number',
      start: typedSoFar,
      example: EXAMPLES[value.kind],
    } as const;
    if (!current) {
      prompt.ask({ ...request, answer: (text) => this.amend(drag, motionFor(text)) });
      return true;
    }
    this.drag.value = { ...drag, pointerId: undefined };
    prompt.ask({
      ...request,
      preview: (text) => this.preview(text.trim() ? motionFor(text) : drag.total),
      answer: (text) => {
        if (text.trim()) this.preview(motionFor(text));
        this.commit();
      },
      cancel: () => this.cancel(),
    });
    return true;
  }

  /** Prompts for the value of a handle that nobody has taken hold of. */
  askAbout(handle: Handle): void {
    this.workspace.prompt.cancel();
    this.cancel();
    this.begin(handle, { start: handle.origin, follow: () => undefined });
    if (!this.askForValue()) this.cancel();
  }

  private get grab(): Grab | undefined {
    const tracker = this.drag.value?.pointerId === undefined ? undefined : this.session?.tracker;
    return tracker instanceof Grab ? tracker : undefined;
  }

  private snapAndPreview(): void {
    const drag = this.drag.peek();
    const { session, settings } = this;
    if (drag?.pointerId === undefined || !session?.input) return;
    const { pointer, motion } = session.input;
    const sceneState = this.workspace.scene.committed.value;
    const snapped = snapToModel(drag.handle, pointer, sceneState, session.moving, settings.target.value);
    const total = snapped
      ? { ...NO_MOTION, offset: snapped.offset }
      : snapToSteps(drag.handle, motion, settings);
    // Where the command would be refused, as for a size below zero, the drag stays at the last good place.
    catchInputError(() => this.preview(total, snapped?.snap));
  }

  private preview(total: Motion, snap?: Snap): void {
    const before = this.drag.peek();
    const { workspace, session } = this;
    if (!before || !session) return;
    if (isSameMotion(total, before.total)) {
      const clashes = this.findClashes(session, before);
      if ((snap ?? before.snap) || clashes !== before.clashes) this.drag.value = { ...before, snap, clashes };
      return;
    }
    const drag = batch(() => {
      workspace.review.preview(before.handle.commandFor(total));
      const clashes = this.findClashes(session, before);
      const after = { ...before, total, latest: motionBetween(before.total, total), snap, clashes };
      this.drag.value = after;
      return after;
    });
    this.events.emit({ type: 'update', drag });
  }

  /** A hand in a headset moves the drag in every frame, so there the search can go on in the next. */
  private findClashes({ clashDetector }: DragSession, drag: Drag): Clashes {
    const { scene, navigation, elementStyles } = this.workspace;
    const isSpread = navigation.isImmersed.peek() && drag.pointerId !== undefined;
    const clashes = clashDetector.findIn(scene.shown.value, isSpread ? CLASH_BUDGET : Infinity);
    if (clashes !== drag.clashes) elementStyles.highlights.set(CLASH, clashes.elements);
    return clashes;
  }

  private commit(): void {
    const { commands, review } = this.workspace;
    const event = batch((): DragEvent | undefined => {
      const drag = this.end();
      if (!drag) return undefined;
      if (isSameMotion(drag.total, NO_MOTION)) return { type: 'cancel', drag };
      const changes = commands.run(drag.handle.commandFor(drag.total));
      if (!changes) return { type: 'cancel', drag };
      this.committed.value = { drag, records: review.records.value };
      return { type: 'commit', drag };
    });
    if (event) this.events.emit(event);
  }

  /** Undoes the last drag and makes it again with another motion, so that it stays one undo step. */
  private amend(last: Drag, total: Motion): void {
    const { review } = this.workspace;
    if (this.lastDrag.value !== last) return;
    const drag = { ...last, total, latest: motionBetween(last.total, total) };
    batch(() => {
      review.document.undo();
      try {
        review.run(last.handle.commandFor(total));
        this.committed.value = isSameMotion(total, NO_MOTION)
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
    this.session = undefined;
    batch(() => {
      this.drag.value = undefined;
      this.workspace.review.preview(undefined);
      this.workspace.elementStyles.highlights.set(CLASH, []);
    });
    return drag;
  }
}
