import { traceOf } from '../../../../formats/plot/placement';
import { fromPlane, toPlane } from '../../../../geometry/math/plane';
import { distance2, loopContains } from '../../../../geometry/math/polygon';
import { approachSegment, reachAt } from '../../../../geometry/math/ray';
import {
  angleFrom,
  halfway,
  minus,
  plus,
  polar,
  type Rect,
  rectCentre,
  rectCorners,
  rectHolds,
  rectSize,
  times,
} from '../../../../geometry/math/rect';
import { type Segment, tidy, type Vec2, type Vec3 } from '../../../../geometry/math/vector';
import type { Handle } from '../../../../interaction/manipulation/handle';
import type { Pointer } from '../../../../interaction/pointer';
import type { Feedback } from '../../../../interaction/tool';
import type { ReviewCommand } from '../../../../review/commands';
import { recordsOfType } from '../../../../review/records';
import { figuresOf } from '../../annotation-kind';
import { frameOfDrawing } from '../../framing';
import { type Annotation, partsOfDrawing, type Viewport } from '../../records';
import { cropOf } from '../../viewports';
import type { DrawingEditor, Worksheet } from './drawing-editor';
import { readModel, spotUnder } from './snapping';

/** A viewport is never smaller than this on paper, in millimetres. */
const SMALLEST_VIEWPORT = 10;

const sidesOf = (points: readonly Vec3[]) => points.slice(1).map((point, i): Segment => [points[i]!, point]);

/** Chooses annotations and viewports, and gives them handles. */
export class PaperEditor {
  constructor(private readonly desk: DrawingEditor) {}

  get chosen(): Annotation | Viewport | undefined {
    const record = this.desk.sources.value.records.get(this.desk.chosen.value ?? '');
    return (record?.type === 'annotation' || record?.type === 'viewport') && this.worksheetOf(record)
      ? record
      : undefined;
  }

  handles(): Handle[] {
    const record = this.chosen;
    if (!record) return [];
    return record.type === 'viewport'
      ? this.viewportHandles(record, this.worksheetOf(record)!)
      : this.annotationHandles(record, this.worksheetOf(record)!);
  }

  feedback(pointer: Pointer | undefined): Feedback {
    const { desk } = this;
    const records = desk.toolbox.workspace.review.shown.value;
    // A drag shows as an outline, and the paper itself is painted again only when it ends.
    const outlines = [
      this.chosen?.id,
      desk.activeViewport.value,
      pointer && this.under(pointer)?.id,
      ...this.viewports().map(({ id }) => id),
    ].flatMap((id) => {
      const record = records.get(id ?? '');
      const sheet =
        (record?.type === 'annotation' || record?.type === 'viewport') && this.worksheetOf(record);
      return sheet ? this.outline(record, sheet) : [];
    });
    return {
      guides: [...this.volume(), ...outlines.flatMap(({ guides }) => guides)],
      captions: desk.toolbox.drag.value ? outlines[0]?.captions : undefined,
    };
  }

  volume(): Segment[] {
    return this.desk.place.value === 'model' ? this.desk.frame.edges() : [];
  }

  /** Where it is shown. */
  outline(record: Annotation | Viewport, sheet: Worksheet): Required<Pick<Feedback, 'guides' | 'captions'>> {
    const { surface } = sheet;
    const primitives = this.primitivesOf(record, sheet);
    return {
      guides: primitives.flatMap((each) =>
        each.kind === 'text' && record.id === ''
          ? []
          : sidesOf(traceOf(each).map((point) => surface.toProject(point))),
      ),
      captions: primitives.flatMap((each) =>
        each.kind === 'text' && each.text !== '…' ? { text: each.text, at: surface.toProject(each.at) } : [],
      ),
    };
  }

  click(pointer: Pointer): void {
    const found = this.under(pointer);
    const { chosen, toolbox } = this.desk;
    // A controller has no double click, so there a second pick goes in.
    if (found && found.id === chosen.value && toolbox.workspace.navigation.isImmersed.value)
      this.enter(pointer);
    else chosen.value = found?.id;
  }

  /** Goes into the viewport that is pointed at, or with none out of the one that is being worked in. */
  enter(pointer: Pointer): void {
    const viewport = recordsOfType(this.desk.sources.value.records, 'viewport').findLast((each) =>
      this.isOver(each, pointer),
    );
    if (!this.desk.drawing.value) this.workIn(viewport);
  }

  workIn(viewport: Viewport | undefined): void {
    this.desk.activeViewport.value = viewport?.id;
    this.desk.chosen.value = undefined;
  }

  private worksheetOf(record: Annotation | Viewport): Worksheet | undefined {
    const sheet =
      record.type === 'viewport' && !this.desk.drawing.value
        ? this.desk.worksheetIn(record)
        : this.desk.worksheet.value;
    return sheet?.drawing.id === record.drawing ? sheet : undefined;
  }

  /** Those whose borders are shown. On the board a border would be mistaken for a printed line. */
  private viewports(): Viewport[] {
    const drawing = this.desk.drawing.value;
    return drawing ? partsOfDrawing(this.desk.sources.value.records, 'viewport', drawing.id) : [];
  }

  private primitivesOf(record: Annotation | Viewport, { drawing, scale }: Worksheet) {
    const { records, units } = this.desk.sources.value;
    if (record.type === 'viewport')
      return [{ kind: 'path', points: rectCorners(cropOf(record, drawing)), closed: true } as const];
    return figuresOf(record, frameOfDrawing(drawing), scale, records, units).flatMap(
      ({ primitives }) => primitives,
    );
  }

  private isOver(viewport: Viewport, { ray }: Pointer): boolean {
    const sheet = this.desk.worksheetIn(viewport);
    const at = sheet?.surface.under(ray)?.at;
    return at !== undefined && rectHolds(cropOf(viewport, sheet!.drawing), at);
  }

  private under(pointer: Pointer): Annotation | Viewport | undefined {
    const sheet = this.desk.worksheet.value;
    const { records } = this.desk.sources.value;
    const { ray, tolerance } = pointer;
    if (!sheet)
      return recordsOfType(records, 'viewport').findLast((viewport) => this.isOver(viewport, pointer));
    const at = sheet.surface.under(ray)?.at;
    return [...this.viewports(), ...partsOfDrawing(records, 'annotation', sheet.drawing.id)].findLast(
      (record) =>
        this.primitivesOf(record, sheet).some(
          (each) => at && each.kind !== 'path' && each.kind !== 'arc' && loopContains(traceOf(each), at),
        ) ||
        this.outline(record, sheet)
          .guides.map((side) => approachSegment(ray, side))
          .some(({ gap, along }) => gap <= 0.7 * reachAt(tolerance, along)),
    );
  }

  /** @param commandFor given how far it has come, in the drawing's metres */
  private handle(
    id: string,
    at: Vec2,
    { surface, scale }: Worksheet,
    commandFor: (by: Vec2) => ReviewCommand,
  ): Handle {
    const { right, up } = surface.frame;
    return {
      id,
      channel: 'parameter',
      look: 'dot',
      tint: 'accent',
      origin: surface.toProject(at),
      axes: [right, up],
      step: (surface.size * scale) / 2000,
      isPoint: true,
      snapsTo: () => undefined,
      commandFor: ({ offset }) => commandFor(surface.shiftFor(offset)),
    };
  }

  private annotationHandles(
    { id, kind, points, degrees = 0, factor = 1 }: Annotation,
    sheet: Worksheet,
  ): Handle[] {
    const { drawing } = sheet;
    const frame = frameOfDrawing(drawing);
    const handles = points.map((point, i): Handle => {
      const handle = this.handle(`point-${i}`, toPlane(frame, point), sheet, (by) => {
        const to = tidy(fromPlane(frame, plus(toPlane(frame, point), by)));
        if (kind !== 'level' && kind !== 'slope')
          return { type: 'annotation', id, points: points.with(i, to) };
        return {
          type: 'annotation',
          id,
          ...readModel(kind, { point: to, line }, drawing, this.desk.toolbox.workspace.scene.committed.value),
        };
      });
      let line: Segment | undefined;
      const isFree =
        kind === 'text' || kind === 'callout' || (kind === 'dimension' && i === points.length - 1);
      const snapsTo = (pointer: Pointer) => {
        const spot = spotUnder(sheet, this.desk.projections.of(drawing), pointer);
        line = spot?.line;
        return spot?.snap.kind === 'face' ? undefined : spot?.snap;
      };
      return isFree ? handle : { ...handle, snapsTo };
    });
    if (kind !== 'stamp') return handles;
    const origin = toPlane(frame, points[0]!);
    const arm = polar(origin, (degrees * Math.PI) / 180, factor);
    const turn = (by: Vec2): ReviewCommand => ({
      type: 'annotation',
      id,
      degrees: Math.round((angleFrom(origin, plus(arm, by)) * 180) / Math.PI),
      factor: Number(distance2(origin, plus(arm, by)).toFixed(2)),
    });
    return [...handles, this.handle('arm', arm, sheet, turn)];
  }

  private viewportHandles(viewport: Viewport, sheet: Worksheet): Handle[] {
    const { id, scale } = viewport;
    const { drawing, surface } = sheet;
    const board = this.desk.board.value;
    const crop = cropOf(viewport, drawing);
    const frame = frameOfDrawing(drawing);
    const onPaper = (by: Vec2) => times(by, 1000 / scale);
    const own = board.find((each) => each.sheet.id === viewport.sheet)?.rect;
    const at = viewport.at ?? times(own ? rectSize(own) : [0, 0], 0.5);
    const cropped = (rect: Rect) =>
      ({
        type: 'viewport',
        id,
        centre: tidy(fromPlane(frame, rectCentre(rect))),
        width: rectSize(rect)[0],
        height: rectSize(rect)[1],
      }) as const;
    const move = (by: Vec2): ReviewCommand => {
      if (!own) return cropped({ min: plus(crop.min, by), max: plus(crop.max, by) });
      const middle = plus(plus(own.min, at), onPaper(by));
      const target = board.find(({ rect }) => rectHolds(rect, middle));
      return { type: 'viewport', id, sheet: target?.sheet.id, at: minus(middle, (target?.rect ?? own).min) };
    };
    const least = (SMALLEST_VIEWPORT * scale) / 1000;
    const sides = [-1, 0, 1]
      .flatMap((x) => [-1, 0, 1].map((y): Vec2 => [x, y]))
      .filter(([x, y]) => x !== 0 || y !== 0);
    const resizers = sides.map((side) => {
      const bound = (end: 'min' | 'max', by: Vec2) =>
        ([0, 1] as const).map((axis) => {
          const low = crop.min[axis];
          const high = crop.max[axis];
          return end === 'min'
            ? side[axis] < 0
              ? Math.min(low + by[axis], high - least)
              : low
            : side[axis] > 0
              ? Math.max(high + by[axis], low + least)
              : high;
        }) as [number, number];
      const spot = plus(rectCentre(crop), [(side[0] * viewport.width) / 2, (side[1] * viewport.height) / 2]);
      return this.handle(
        `size-${['s', '', 'n'][side[1] + 1]}${['w', '', 'e'][side[0] + 1]}`,
        spot,
        sheet,
        (by) => {
          const rect = { min: bound('min', by), max: bound('max', by) };
          // What it shows stays where it is on the paper.
          return {
            ...cropped(rect),
            at: viewport.sheet ? plus(at, onPaper(minus(rectCentre(rect), rectCentre(crop)))) : undefined,
          };
        },
      );
    });
    const outline = rectCorners(crop).map((corner) => surface.toProject(corner));
    return [
      { ...this.handle('border', halfway(crop.min, crop.max), sheet, move), look: 'border', outline },
      ...resizers,
    ];
  }
}
