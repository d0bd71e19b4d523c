import { computed, signal } from '@preact/signals-core';
import type { Desk } from '../drawing/desk';
import type { Lettering } from '../exchange/pdf-text';
import { aboutFile, messageOf } from '../ifc/input-error';
import type { PropertyGroup } from '../ifc/properties/property-group';
import type { Ask, ModelFormat, Question } from '../ifc/source-answers';
import { Toolbox } from '../interaction/toolbox';
import { Workspace } from '../interaction/workspace';
import type { Plugins } from '../library/plugins';
import { decoded } from '../library/plugin-data';
import { showPlugins } from '../library/plugin-views';
import { ScriptedModel } from '../library/scripted-model';
import type { Element } from '../model/element';
import type { Model } from '../model/model';
import type { Library, Notice, PanelContext } from '../panels/context';
import type { Drafting } from '../panels/drafting';
import { createPanels, type Panels } from '../panels/panels';
import { Autosave } from '../review/autosave';
import { ReviewDocument } from '../review/review-document';
import type { PaperView } from '../scene/paper-view';
import type { Photographer } from '../scene/photographer';
import { download } from './download';
import type { Source } from './model-loader';
import type { ProjectionThread } from './projection-thread';
import { SourceThread } from './source-thread';
import { reviewSlot } from './storage';

export interface Keeping {
  readonly document: ReviewDocument;
  readonly autosave: Autosave;
}

/** A set of models with their review, tools and panels, joined to the browser's storage, workers and downloads. */
export class OpenReview implements PanelContext {
  readonly workspace: Workspace;
  readonly toolbox: Toolbox;
  /** Undefined until somebody has wanted a drawing. */
  readonly drafting = signal<(Drafting & { readonly PaperView: typeof PaperView }) | undefined>(undefined);
  readonly isOnPaper = computed(() => this.desk?.fillsView.value ?? false);
  /** For each model, what scripts and plugins get. */
  readonly scripted: readonly ScriptedModel[];
  readonly keeping: Keeping;
  readonly panels: Panels;
  /** Set while a stage shows it. */
  photographer: Photographer | undefined;
  private readonly readers = new Map<Model, SourceThread>();
  private projector: ProjectionThread | undefined;
  private isClosed = false;
  private loadingDrafting: Promise<void> | undefined;
  private stopPlugins: (() => void) | undefined;

  /** @param keeping given where a review goes on with other models open, or is a walkthrough's */
  constructor(
    readonly sources: readonly Source[],
    readonly library: Library &
      Pick<Workspace, 'settings' | 'travel' | 'company'> & { readonly plugins: Plugins },
    keeping: Keeping | undefined,
  ) {
    const document = keeping?.document ?? new ReviewDocument();
    this.keeping = keeping ?? {
      document,
      autosave: new Autosave(document, reviewSlot(sources[0]!.model.key)),
    };
    this.workspace = new Workspace(
      sources.map(({ model }) => model),
      {
        recut: (model, request) => this.askAbout(model)('recut', request),
        propertyNames: (model) => this.askAbout(model)('propertyNames'),
        propertyValues: (model, name) => this.askAbout(model)('propertyValues', name),
        complain: (text) => !this.isClosed && this.notify({ tone: 'info', text }),
        photograph: (camera, size) => this.photographer?.take(camera, size) ?? Promise.resolve(undefined),
      },
      document,
      library.settings,
      library.travel,
      library.company,
    );
    this.toolbox = new Toolbox(this.workspace);
    this.scripted = sources.map(({ model }) => {
      const ask = (name: Question, ...details: never) => this.askAbout(model)(name, ...details);
      return new ScriptedModel(model, this.workspace, ask as Ask, library.plugins);
    });
    this.panels = createPanels(this);
  }

  readonly notify = (notice: Notice): void => this.library.notify(notice);

  get saveState(): PanelContext['saveState'] {
    return this.library.walkthroughs?.current.value?.saveState ?? this.keeping.autosave.state;
  }

  get desk(): Desk | undefined {
    return this.drafting.value?.desk;
  }

  wantDrafting(): Drafting | undefined {
    this.loadingDrafting ??= import('./drafting').then(
      ({ createDrafting, ProjectionThread, PaperView }) => {
        if (this.isClosed) return;
        const { project, prepare } = (this.projector = new ProjectionThread());
        this.drafting.value = { ...createDrafting(this, project, prepare), PaperView };
      },
      (error: unknown) =>
        this.notify({
          tone: 'error',
          text: `Drawings could not be loaded. Reload the page. (${messageOf(error)})`,
        }),
    );
    return this.drafting.value;
  }

  /** Once it has loaded. */
  showPlugins(): void {
    this.stopPlugins = showPlugins(this.library.plugins, this.toolbox, this.panels, this.scripted);
  }

  async propertiesOf({ model, expressId }: Element): Promise<PropertyGroup[]> {
    try {
      const groups = await this.askAbout(model)('propertiesOf', expressId);
      const entity = () => this.scripted[this.workspace.models.indexOf(model)]!.byId(expressId);
      return [...groups, ...(await decoded(this.library.plugins, entity, groups))];
    } catch (error) {
      throw aboutFile(model.fileName, error);
    }
  }

  async exportModel(model: Model, format: ModelFormat): Promise<Uint8Array<ArrayBuffer>> {
    const { review, settings } = this.workspace;
    return (await import('../exchange/model-files')).exportModel(
      this.askAbout(model),
      review,
      model,
      format,
      { units: settings.units.value },
    );
  }

  readonly download = download;

  async packTour(tour: string): Promise<Uint8Array<ArrayBuffer>> {
    return (await import('./static-tour')).packTour(this, tour);
  }

  async lettering(): Promise<Lettering> {
    return (await import('./lettering')).loadLettering();
  }

  close(): void {
    this.isClosed = true;
    this.toolbox.cancel();
    this.desk?.close();
    this.projector?.stop();
    this.stopPlugins?.();
    this.workspace.close();
    for (const reader of this.readers.values()) reader.stop();
  }

  private askAbout(model: Model): Ask {
    const { file, request } = this.sources.find((source) => source.model === model)!;
    if (request.served) return request.served.ask;
    if (!this.readers.get(model)?.isAlive) this.readers.set(model, new SourceThread().open(file));
    return this.readers.get(model)!.ask;
  }
}
