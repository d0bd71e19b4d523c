import { batch, computed, effect, signal, untracked } from '@preact/signals-core';
import { boxCentre, isEmptyBox } from '../geometry/box';
import { frameOf, fromPlane } from '../geometry/plane';
import { plus, rectAround, rectCentre, rectHolds, rectSize, times, type Rect } from '../geometry/rect';
import type { Ray } from '../geometry/ray';
import { addScaled, normalize, UP, Y_AXIS, ZERO, type Vec2 } from '../geometry/vector';
import { messageOf } from '../ifc/input-error';
import type { Toolbox } from '../interaction/toolbox';
import { facingFrame, type Viewer } from '../interaction/viewer';
import type { Drawing, Viewport } from '../review/drafting';
import { recordsOfType } from '../review/records';
import { itemsOf, type Sources } from './drawing-items';
import { frameOfDrawing, rectOfDrawing } from './frames';
import { boardOf, drawingOf, pageOfItems, pageOfSheet, placingOf, type Page } from './sheets';
import { Surface } from './surface';
import type { Projector } from './survey';
import { Surveys } from './surveys';
import { AnnotateTool } from './tools/annotate-tool';
import { FrameTool } from './tools/frame-tool';

export const BOARD = 'board';
/** On the screen's paper a millimetre is this many metres, so that the camera works as it does on a building. */
const PAPER_SIZE = 0.1;
/** In real metres. */
const EASEL = { ahead: 1.2, below: 0.2, width: 1.3, height: 0.95 };

/** A drawing as it lies on what is shown, for the tools to work on. Its surface's units are the drawing's metres. */
export interface Worksheet {
  readonly drawing: Drawing;
  readonly scale: number;
  readonly surface: Surface;
}

/** One person's drawing desk: which drawing or sheets they have before them, and where. */
export class Desk {
  /** The id of a drawing, or the board of sheets. */
  readonly subject = signal<string | undefined>(undefined);
  /** `flat` fills the page's view, and in a headset stands on an easel. */
  readonly place = signal<'flat' | 'model' | 'away'>('away');
  /** On the board, the viewport that is being annotated. */
  readonly activeViewport = signal<string | undefined>(undefined);
  /** The id of the annotation or viewport that has handles. */
  readonly chosen = signal<string | undefined>(undefined);
  readonly chosenSheet = signal<string | undefined>(undefined);
  readonly easelZoom = signal(1);
  readonly surveys: Surveys;
  readonly annotate: AnnotateTool;
  readonly frame: FrameTool;
  /** How the person stood when the easel was set up. */
  private readonly easelViewer = signal<Viewer | undefined>(undefined);
  private readonly stops: (() => void)[];

  readonly sources = computed((): Sources => {
    const { review, models, settings } = this.toolbox.workspace;
    return { records: review.records.value, models, units: settings.units.value };
  });
  /** Undefined on the board. */
  readonly drawing = computed(() =>
    drawingOf(this.sources.value.records, { drawing: this.subject.value ?? '' }),
  );
  readonly board = computed(() => (this.subject.value === BOARD ? boardOf(this.sources.value.records) : []));
  /** The one that drawings are put on, and that an easel holds. */
  readonly sheet = computed(() => {
    const sheets = recordsOfType(this.sources.value.records, 'sheet');
    return sheets.find(({ id }) => id === this.chosenSheet.value) ?? sheets.at(-1);
  });
  readonly isShown = computed(
    () => this.place.value !== 'away' && (this.drawing.value !== undefined || this.board.value.length > 0),
  );
  /** Whether paper takes the place of the 3D view. */
  readonly fillsView = computed(
    () => this.isShown.value && this.place.value === 'flat' && !this.toolbox.workspace.isImmersed.value,
  );

  /** What is shown, each with the place of its lower left corner in millimetres. */
  readonly pages = computed((): { page: Page; corner: Vec2 }[] => {
    const drawing = this.drawing.value;
    const sources = this.sources.value;
    const surveyOf = (each: Drawing) => this.surveys.of(each);
    if (!this.isShown.value) return [];
    if (drawing)
      return [
        {
          page: pageOfItems(
            itemsOf(drawing, surveyOf(drawing), sources),
            rectOfDrawing(drawing),
            drawing.scale,
          ),
          corner: [0, 0],
        },
      ];
    return this.board.value.map(({ sheet, rect }) => ({
      page: pageOfSheet(sheet, surveyOf, sources),
      corner: rect.min,
    }));
  });

  /** In millimetres. */
  readonly extent = computed((): Rect => {
    const drawing = this.drawing.value;
    if (drawing) return { min: [0, 0], max: times([drawing.width, drawing.height], 1000 / drawing.scale) };
    return rectAround(this.board.value.flatMap(({ rect }) => [rect.min, rect.max]));
  });

  /** Its units are millimetres of paper. */
  readonly surface = computed((): Surface | undefined => {
    const drawing = this.drawing.value;
    const { site, isImmersed } = this.toolbox.workspace;
    if (!this.isShown.value) return undefined;
    if (drawing && this.place.value === 'model') {
      const frame = frameOfDrawing(drawing);
      return new Surface(
        { ...frame, origin: fromPlane(frame, rectOfDrawing(drawing).min) },
        drawing.scale / 1000,
      );
    }
    const viewer = isImmersed.value ? this.easelViewer.value : undefined;
    if (!viewer)
      return new Surface(
        frameOf({ origin: isEmptyBox(site.value) ? ZERO : boxCentre(site.value), normal: UP }),
        PAPER_SIZE,
      );
    const page = this.focus;
    const [width, height] = rectSize(page);
    const scale = viewer.scale ?? 1;
    const [x, y] = viewer.forward;
    const size = scale * this.easelZoom.value * Math.min(EASEL.width / width, EASEL.height / height);
    const ahead = Math.hypot(x, y) > 0 ? normalize([x, y, 0]) : Y_AXIS;
    const frame = facingFrame(
      viewer,
      addScaled(addScaled(viewer.eye, ahead, EASEL.ahead * scale), UP, -EASEL.below * scale),
    );
    return new Surface({ ...frame, origin: fromPlane(frame, times(rectCentre(page), -size)) }, size);
  });

  readonly worksheet = computed((): Worksheet | undefined => {
    const surface = this.surface.value;
    const drawing = this.drawing.value;
    const { records } = this.sources.value;
    if (!surface) return undefined;
    if (drawing)
      return {
        drawing,
        scale: drawing.scale,
        surface: surface.within({
          factor: 1000 / drawing.scale,
          angle: 0,
          shift: rectCentre(this.extent.value),
        }),
      };
    const viewport = records.get(this.activeViewport.value ?? '');
    return viewport?.type === 'viewport' ? this.worksheetIn(viewport) : undefined;
  });

  constructor(
    readonly toolbox: Toolbox,
    project: Projector,
  ) {
    const { workspace } = toolbox;
    this.surveys = new Surveys(workspace, project);
    this.annotate = new AnnotateTool(this);
    this.frame = new FrameTool(this);
    toolbox.added.set('annotate', this.annotate).set('frame', this.frame);
    this.stops = [
      effect(() => {
        const untried = workspace.isLoaded.value
          ? this.drawingsShown().filter((drawing) => this.surveys.isUntried(drawing))
          : [];
        untracked(() => untried.forEach((drawing) => this.update(drawing)));
      }),
      // The other tools work on the model, which the paper would hide.
      effect(
        () =>
          void (this.fillsView.value && toolbox.toolName.value !== 'annotate' && (this.place.value = 'away')),
      ),
      workspace.travel.destination.subscribe(() => this.fillsView.peek() && this.putAway()),
      workspace.isImmersed.subscribe(() => (this.easelViewer.value = workspace.viewer.peek())),
    ];
  }

  /** Of all that is shown, the page to look at. */
  get focus(): Rect {
    return this.board.value.find(({ sheet }) => sheet === this.sheet.value)?.rect ?? this.extent.value;
  }

  show(subject: string, place: 'flat' | 'model' = 'flat'): void {
    const { workspace } = this.toolbox;
    batch(() => {
      this.toolbox.use('annotate');
      if (subject !== this.subject.value) this.annotate.use('select');
      this.subject.value = subject;
      this.place.value = place;
      this.activeViewport.value = undefined;
      this.easelViewer.value = workspace.viewer.peek();
    });
  }

  putAway(): void {
    batch(() => {
      this.place.value = 'away';
      if (this.toolbox.tool === this.annotate) this.toolbox.use('select');
    });
  }

  update(drawing: Drawing): void {
    this.surveys
      .update(drawing)
      .catch((error: unknown) =>
        this.toolbox.workspace.surroundings.complain(`${drawing.name} was not drawn: ${messageOf(error)}.`),
      );
  }

  drawingsShown(): Drawing[] {
    const drawing = this.drawing.value;
    const { records } = this.sources.value;
    if (!this.isShown.value) return [];
    return drawing
      ? [drawing]
      : [
          ...new Set(
            recordsOfType(records, 'viewport').flatMap(
              (viewport) => (viewport.sheet && drawingOf(records, viewport)) || [],
            ),
          ),
        ];
  }

  /** Undefined for one that is not on the board as it is shown. */
  worksheetIn(viewport: Viewport): Worksheet | undefined {
    const surface = this.surface.value;
    const drawing = drawingOf(this.sources.value.records, viewport);
    const rect = this.board.value.find(({ sheet }) => sheet.id === viewport.sheet)?.rect;
    if (!surface || !drawing || !rect) return undefined;
    return {
      drawing,
      scale: viewport.scale,
      surface: surface.within(
        placingOf(viewport, drawing, viewport.at ? plus(rect.min, viewport.at) : rectCentre(rect)),
      ),
    };
  }

  /** How far a ray goes to the paper, while that is being worked on. */
  rangeAlong(ray: Ray): number | undefined {
    const hit = this.toolbox.tool === this.annotate ? this.surface.value?.under(ray) : undefined;
    return hit && rectHolds(this.extent.value, hit.at) ? hit.along : undefined;
  }

  close(): void {
    this.surveys.cancel();
    for (const stop of this.stops) stop();
  }
}
