import { batch, computed, effect, signal, untracked } from '@preact/signals-core';
import { type Page, pageOfItems } from '../../../../formats/plot/page';
import type { PaperSurface } from '../../../../formats/plot/paper-surface';
import { type Rect, rectAround, rectCentre } from '../../../../geometry/math/rect';
import type { Vec2 } from '../../../../geometry/math/vector';
import { add2 } from '../../../../geometry/math/vector2';
import { messageOf } from '../../../../ifc/input-error';
import type { Viewpoint } from '../../../../interaction/navigation/viewpoint';
import type { Toolbox } from '../../../../interaction/toolbox';
import type { Workspace } from '../../../../interaction/workspace';
import type { Paper } from '../../../../renderer/overlay/overlay';
import { type RecordOf, type Records, recordsOfType } from '../../../../review/records';
import type { Action } from '../../../../ui/panel';
import { markupsIn } from '../../../markup';
import type { DrawingInputs } from '../../drawing-inputs';
import { drawingItems } from '../../drawing-items';
import type { ProjectedView, Projector } from '../../projection/projected-view';
import { type Drawing, drawingOf, drawingsIn, drawingWithId, type Viewport } from '../../records';
import { rectOfDrawing } from '../../view-volume';
import { sizeOnPaper, viewportPlacement } from '../../viewports';
import { type AnnotateMode, AnnotateState, SELECT_MODE } from './annotate-state';
import { surfaceInModel, surfaceOnEasel, surfaceOnScreen } from './paper-surfaces';
import { ProjectionCache } from './projection-cache';

/** The editor's subject while it shows all the sheets side by side. */
export const ALL_SHEETS = 'all sheets';

/** A drawing where it is shown, for the tools to work on. The units of its surface are the drawing's metres. */
export interface PlacedDrawing {
  readonly drawing: Drawing;
  /** In a viewport, this is the viewport's scale. */
  readonly scale: number;
  readonly surface: PaperSurface;
}

/** Where one sheet lies among all the sheets, in millimetres. */
export interface LaidOutSheet {
  readonly sheet: RecordOf<'sheet'>;
  readonly rect: Rect;
}

/** What the editor needs to show sheets. The sheets feature supplies it. */
export interface SheetProvider {
  layOut(records: Records): LaidOutSheet[];
  pageOf(
    sheet: RecordOf<'sheet'>,
    projectedViewOf: (drawing: Drawing) => ProjectedView | undefined,
    inputs: DrawingInputs,
  ): Page;
  placeOnSheet(subject: Drawing | Viewport): void;
  exportAllButton(): Action;
}

/** Which drawing or sheets one person has open, and where they are shown. The tools and panels work on this. */
export class DrawingEditor {
  /** The id of the open drawing, or `ALL_SHEETS`. */
  readonly subject = signal<string | undefined>(undefined);
  /** `flat` fills the page's view, and in a headset stands on an easel. `model` lies on the drawing's own plane. */
  readonly place = signal<'flat' | 'model' | 'away'>('away');
  /** The viewport on a sheet that is being annotated. */
  readonly activeViewportId = signal<string | undefined>(undefined);
  /** The id of the annotation or viewport that has handles. */
  readonly chosenId = signal<string | undefined>(undefined);
  readonly chosenSheetId = signal<string | undefined>(undefined);
  readonly easelZoom = signal(1);
  /** It is undefined until the sheets feature has loaded. */
  readonly sheetProvider = signal<SheetProvider | undefined>(undefined);
  readonly annotate = new AnnotateState();
  readonly projections: ProjectionCache;
  readonly workspace: Workspace;
  /** How the person stood when the easel was set up. */
  private readonly easelViewer = signal<Viewpoint | undefined>(undefined);
  private readonly subscriptions: (() => void)[];

  readonly inputs = computed((): DrawingInputs => {
    const { review, scene, models, settings } = this.workspace;
    const records = review.records.value;
    return {
      records,
      markups: markupsIn(records, scene.committed.value.revision, review.registry.definitions),
      models,
      units: settings.units.value,
    };
  });

  /** The open drawing. It is undefined while the sheets are open. */
  readonly drawing = computed(() => drawingWithId(this.records, this.subject.value));

  /** The list is empty unless the sheets are open. */
  readonly laidOutSheets = computed((): LaidOutSheet[] => {
    if (this.subject.value !== ALL_SHEETS) return [];
    return this.sheetProvider.value?.layOut(this.records) ?? [];
  });

  /** The sheet that drawings are put on, and that an easel holds. */
  readonly currentSheet = computed(() => {
    const sheets = recordsOfType(this.records, 'sheet');
    return sheets.find(({ id }) => id === this.chosenSheetId.value) ?? sheets.at(-1);
  });

  readonly isShown = computed(() => {
    if (this.place.value === 'away') return false;
    return this.drawing.value !== undefined || this.laidOutSheets.value.length > 0;
  });

  /** Whether paper takes the place of the 3D view. */
  readonly fillsView = computed(
    () => this.isShown.value && this.place.value === 'flat' && !this.workspace.navigation.isImmersed.value,
  );

  /** The pages that are shown, each with the place of its lower left corner in millimetres. */
  readonly pages = computed((): { page: Page; corner: Vec2 }[] => {
    if (!this.isShown.value) return [];
    const drawing = this.drawing.value;
    const inputs = this.inputs.value;
    const projectedViewOf = (each: Drawing) => this.projections.of(each);
    if (drawing) {
      const items = drawingItems(drawing, projectedViewOf(drawing), inputs);
      return [{ page: pageOfItems(items, rectOfDrawing(drawing), drawing.scale), corner: [0, 0] }];
    }
    const provider = this.sheetProvider.value;
    if (!provider) return [];
    return this.laidOutSheets.value.map(({ sheet, rect }) => ({
      page: provider.pageOf(sheet, projectedViewOf, inputs),
      corner: rect.min,
    }));
  });

  /** The rectangle around all the pages, in millimetres. */
  readonly extent = computed((): Rect => {
    const drawing = this.drawing.value;
    if (drawing) return { min: [0, 0], max: sizeOnPaper(drawing) };
    return rectAround(this.laidOutSheets.value.flatMap(({ rect }) => [rect.min, rect.max]));
  });

  /** Where the pages are shown. The units of this surface are millimetres of paper. */
  readonly surface = computed((): PaperSurface | undefined => {
    if (!this.isShown.value) return undefined;
    const { scene, navigation } = this.workspace;
    const drawing = this.drawing.value;
    if (drawing && this.place.value === 'model') return surfaceInModel(drawing);
    const viewer = navigation.isImmersed.value ? this.easelViewer.value : undefined;
    return viewer
      ? surfaceOnEasel(viewer, this.focus, this.easelZoom.value)
      : surfaceOnScreen(scene.bounds.value);
  });

  /** The drawing that is being annotated: the open one, or the one in the active viewport. */
  readonly activeDrawing = computed((): PlacedDrawing | undefined => {
    const surface = this.surface.value;
    if (!surface) return undefined;
    const drawing = this.drawing.value;
    if (drawing) {
      const { scale } = drawing;
      const placement = { factor: 1000 / scale, angle: 0, shift: rectCentre(this.extent.value) };
      return { drawing, scale, surface: surface.nestedSurface(placement) };
    }
    const viewport = this.records.get(this.activeViewportId.value ?? '');
    return viewport?.type === 'viewport' ? this.drawingIn(viewport) : undefined;
  });

  /** What the renderer is to show. */
  readonly paper = computed((): Paper | undefined => {
    const surface = this.surface.value;
    if (!surface) return undefined;
    return {
      surface,
      pages: this.pages.value,
      extent: this.extent.value,
      focus: this.focus,
      focusKey: `${this.subject.value} ${this.drawing.value?.scale ?? this.currentSheet.value?.id}`,
      fillsView: this.fillsView.value,
      isInModel: this.place.value === 'model',
      stopsRays: this.isAnnotating,
    };
  });

  constructor(
    readonly toolbox: Toolbox,
    project: Projector,
  ) {
    this.workspace = toolbox.workspace;
    const { scene, navigation } = this.workspace;
    this.projections = new ProjectionCache(scene, project);
    this.subscriptions = [
      effect(() => this.projectNewlyShown()),
      effect(() => {
        // The other tools work on the model, which the paper would hide.
        if (this.fillsView.value && !this.isAnnotating) this.place.value = 'away';
      }),
      navigation.destination.subscribe(() => {
        if (this.fillsView.peek()) this.putAway();
      }),
      navigation.isImmersed.subscribe(() => this.setUpEasel()),
    ];
  }

  get records(): Records {
    return this.inputs.value.records;
  }

  /** Whether the Annotate tool is in use. */
  get isAnnotating(): boolean {
    return this.toolbox.toolName.value === 'annotate';
  }

  /** The page to look at among those that are shown, in millimetres. */
  get focus(): Rect {
    const current = this.laidOutSheets.value.find(({ sheet }) => sheet === this.currentSheet.value);
    return current?.rect ?? this.extent.value;
  }

  /** Opens a drawing by its id, or the sheets with `ALL_SHEETS`. */
  show(subject: string, place: 'flat' | 'model' = 'flat'): void {
    batch(() => {
      this.toolbox.use('annotate');
      if (subject !== this.subject.value) this.useMode(SELECT_MODE);
      this.subject.value = subject;
      this.place.value = place;
      this.activeViewportId.value = undefined;
      this.setUpEasel();
    });
  }

  putAway(): void {
    batch(() => {
      this.place.value = 'away';
      if (this.isAnnotating) this.toolbox.use('select');
    });
  }

  /** Starts a mode of the Annotate tool afresh, with nothing picked or chosen. */
  useMode(mode: AnnotateMode): void {
    batch(() => {
      this.annotate.mode.value = mode;
      this.annotate.points.value = [];
      this.chosenId.value = undefined;
    });
  }

  /** Starts to annotate in a viewport on a sheet. Undefined leaves the active viewport. */
  activateViewport(viewport: Viewport | undefined): void {
    this.activeViewportId.value = viewport?.id;
    this.chosenId.value = undefined;
  }

  /** Brings the drawings' projected views up to date, and tells the person of each that fails. */
  reproject(drawings: readonly Drawing[]): void {
    for (const drawing of drawings) {
      this.projections.update(drawing).catch((error: unknown) => {
        this.workspace.notify(`${drawing.name} was not drawn: ${messageOf(error)}.`);
      });
    }
  }

  drawingsShown(): Drawing[] {
    if (!this.isShown.value) return [];
    const drawing = this.drawing.value;
    if (drawing) return [drawing];
    const onSheets = recordsOfType(this.records, 'viewport').filter(({ sheet }) => sheet);
    return drawingsIn(this.records, onSheets);
  }

  /** Returns undefined for a viewport that is not on a sheet that is shown. */
  drawingIn(viewport: Viewport): PlacedDrawing | undefined {
    const surface = this.surface.value;
    const drawing = drawingOf(this.records, viewport);
    const sheetRect = this.sheetRectOf(viewport);
    if (!surface || !drawing || !sheetRect) return undefined;
    const middle = viewport.at ? add2(sheetRect.min, viewport.at) : rectCentre(sheetRect);
    return {
      drawing,
      scale: viewport.scale,
      surface: surface.nestedSurface(viewportPlacement(viewport, drawing, middle)),
    };
  }

  /** Where the viewport's sheet lies, if that is shown. */
  sheetRectOf(viewport: Viewport): Rect | undefined {
    return this.laidOutSheets.value.find(({ sheet }) => sheet.id === viewport.sheet)?.rect;
  }

  dispose(): void {
    this.projections.cancel();
    for (const unsubscribe of this.subscriptions) unsubscribe();
  }

  private setUpEasel(): void {
    this.easelViewer.value = this.workspace.navigation.viewer.peek();
  }

  private projectNewlyShown(): void {
    if (!this.workspace.scene.isLoaded.value) return;
    const newlyShown = this.drawingsShown().filter((drawing) => !this.projections.wasRequested(drawing));
    untracked(() => this.reproject(newlyShown));
  }
}
