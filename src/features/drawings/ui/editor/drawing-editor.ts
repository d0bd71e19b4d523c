import { batch, computed, effect, signal, untracked } from '@preact/signals-core';
import { type Page, pageOfItems } from '../../../../formats/plot/page';
import { PaperSurface } from '../../../../formats/plot/paper-surface';
import { boxCentre, isEmptyBox } from '../../../../geometry/math/box';
import { frameOf, fromPlane } from '../../../../geometry/math/plane';
import { plus, type Rect, rectAround, rectCentre, rectSize, times } from '../../../../geometry/math/rect';
import { addScaled, normalize, UP, type Vec2, Y_AXIS, ZERO } from '../../../../geometry/math/vector';
import { messageOf } from '../../../../ifc/input-error';
import { facingFrame, type Viewpoint } from '../../../../interaction/navigation/viewpoint';
import type { Toolbox } from '../../../../interaction/toolbox';
import type { Paper } from '../../../../renderer/overlay/overlay';
import { type RecordOf, type Records, recordsOfType } from '../../../../review/records';
import type { Action } from '../../../../ui/panel';
import { markupsIn } from '../../../markup';
import { type DrawingSources, itemsOf } from '../../drawing-items';
import { frameOfDrawing, rectOfDrawing } from '../../framing';
import type { ProjectedView, Projector } from '../../projection/projected-view';
import { type Drawing, drawingOf, type Viewport } from '../../records';
import { placingOf } from '../../viewports';
import { AnnotateTool } from './annotate-tool';
import { FrameTool } from './frame-tool';
import { ProjectionCache } from './projection-cache';

export const BOARD = 'board';
/** On the screen's paper a millimetre is this many metres, so that the camera works as it does on a building. */
const PAPER_SIZE = 0.1;
/** In real metres. */
const EASEL = { ahead: 1.2, below: 0.2, width: 1.3, height: 0.95 };

/** A drawing as it lies on what is shown, for the tools to work on. Its surface's units are the drawing's metres. */
export interface Worksheet {
  readonly drawing: Drawing;
  readonly scale: number;
  readonly surface: PaperSurface;
}

/** What the editor needs to show sheets. The sheets feature supplies it. */
export interface SheetSource {
  /** Where each sheet lies on the board. */
  board(records: Records): { sheet: RecordOf<'sheet'>; rect: Rect }[];
  page(
    sheet: RecordOf<'sheet'>,
    projectedViewOf: (drawing: Drawing) => ProjectedView | undefined,
    sources: DrawingSources,
  ): Page;
  /** Puts a drawing or a viewport on a sheet. */
  place(subject: Drawing | Viewport): void;
  exportAll(): Action;
}

/** One person's drawing desk: which drawing or sheets they have before them, and where. */
export class DrawingEditor {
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
  readonly sheets = signal<SheetSource | undefined>(undefined);
  readonly projections: ProjectionCache;
  readonly annotate: AnnotateTool;
  readonly frame: FrameTool;
  /** How the person stood when the easel was set up. */
  private readonly easelViewer = signal<Viewpoint | undefined>(undefined);
  private readonly stops: (() => void)[];

  readonly sources = computed((): DrawingSources => {
    const { review, models, settings } = this.toolbox.workspace;
    const records = review.records.value;
    return {
      records,
      markups: markupsIn(records, review.registry.definitions),
      models,
      units: settings.units.value,
    };
  });
  /** Undefined on the board. */
  readonly drawing = computed(() =>
    drawingOf(this.sources.value.records, { drawing: this.subject.value ?? '' }),
  );
  readonly board = computed(() =>
    this.subject.value === BOARD ? (this.sheets.value?.board(this.sources.value.records) ?? []) : [],
  );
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
    () =>
      this.isShown.value &&
      this.place.value === 'flat' &&
      !this.toolbox.workspace.navigation.isImmersed.value,
  );

  /** What is shown, each with the place of its lower left corner in millimetres. */
  readonly pages = computed((): { page: Page; corner: Vec2 }[] => {
    const drawing = this.drawing.value;
    const sources = this.sources.value;
    const projectedViewOf = (each: Drawing) => this.projections.of(each);
    if (!this.isShown.value) return [];
    if (drawing)
      return [
        {
          page: pageOfItems(
            itemsOf(drawing, projectedViewOf(drawing), sources),
            rectOfDrawing(drawing),
            drawing.scale,
          ),
          corner: [0, 0],
        },
      ];
    const sheets = this.sheets.value;
    if (!sheets) return [];
    return this.board.value.map(({ sheet, rect }) => ({
      page: sheets.page(sheet, projectedViewOf, sources),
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
  readonly surface = computed((): PaperSurface | undefined => {
    const drawing = this.drawing.value;
    const { bounds: site } = this.toolbox.workspace.scene;
    const { isImmersed } = this.toolbox.workspace.navigation;
    if (!this.isShown.value) return undefined;
    if (drawing && this.place.value === 'model') {
      const frame = frameOfDrawing(drawing);
      return new PaperSurface(
        { ...frame, origin: fromPlane(frame, rectOfDrawing(drawing).min) },
        drawing.scale / 1000,
      );
    }
    const viewer = isImmersed.value ? this.easelViewer.value : undefined;
    if (!viewer)
      return new PaperSurface(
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
    return new PaperSurface({ ...frame, origin: fromPlane(frame, times(rectCentre(page), -size)) }, size);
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

  readonly paper = computed((): Paper | undefined => {
    const surface = this.surface.value;
    if (!surface) return undefined;
    return {
      surface,
      pages: this.pages.value,
      extent: this.extent.value,
      focus: this.focus,
      focusKey: `${this.subject.value} ${this.drawing.value?.scale ?? this.sheet.value?.id}`,
      fillsView: this.fillsView.value,
      isInModel: this.place.value === 'model',
      stopsRays: this.toolbox.toolName.value === 'annotate',
    };
  });

  constructor(
    readonly toolbox: Toolbox,
    project: Projector,
  ) {
    const { workspace } = toolbox;
    this.projections = new ProjectionCache(workspace, project);
    this.annotate = new AnnotateTool(this);
    this.frame = new FrameTool(this);

    this.stops = [
      effect(() => {
        const untried = workspace.scene.isLoaded.value
          ? this.drawingsShown().filter((drawing) => this.projections.isUntried(drawing))
          : [];
        untracked(() => untried.forEach((drawing) => this.update(drawing)));
      }),
      // The other tools work on the model, which the paper would hide.
      effect(
        () =>
          void (this.fillsView.value && toolbox.toolName.value !== 'annotate' && (this.place.value = 'away')),
      ),
      workspace.navigation.destination.subscribe(() => this.fillsView.peek() && this.putAway()),
      workspace.navigation.isImmersed.subscribe(
        () => (this.easelViewer.value = workspace.navigation.viewer.peek()),
      ),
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
      this.easelViewer.value = workspace.navigation.viewer.peek();
    });
  }

  putAway(): void {
    batch(() => {
      this.place.value = 'away';
      if (this.toolbox.tool === this.annotate) this.toolbox.use('select');
    });
  }

  update(drawing: Drawing): void {
    this.projections
      .update(drawing)
      .catch((error: unknown) =>
        this.toolbox.workspace.notify(`${drawing.name} was not drawn: ${messageOf(error)}.`),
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

  close(): void {
    this.projections.cancel();
    for (const stop of this.stops) stop();
  }
}
