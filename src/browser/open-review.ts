import { Desk } from '../drawing/desk';
import { ifcEditsFor } from '../exchange/ifc-edits';
import type { Lettering } from '../exchange/pdf-text';
import { aboutFile } from '../ifc/input-error';
import type { PropertyGroup } from '../ifc/properties/property-group';
import type { Ask } from '../ifc/source-answers';
import { Toolbox } from '../interaction/toolbox';
import { Workspace } from '../interaction/workspace';
import type { Element } from '../model/element';
import type { Model } from '../model/model';
import type { Library, Notice, PanelContext } from '../panels/context';
import { createPanels, type Panels } from '../panels/panels';
import { Autosave } from '../review/autosave';
import { ReviewDocument } from '../review/review-document';
import type { Photographer } from '../scene/photographer';
import { download } from './download';
import type { Source } from './model-loader';
import { projectAside } from './project-aside';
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
  readonly desk: Desk;
  readonly keeping: Keeping;
  readonly panels: Panels;
  /** Set while a stage shows it. */
  photographer: Photographer | undefined;
  private readonly readers = new Map<Model, SourceThread>();
  private isClosed = false;

  /** @param keeping given where a review goes on with other models open, or is a walkthrough's */
  constructor(
    readonly sources: readonly Source[],
    readonly library: Library & Pick<Workspace, 'settings' | 'travel' | 'company'>,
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
        photograph: (camera) => this.photographer?.take(camera) ?? Promise.resolve(undefined),
      },
      document,
      library.settings,
      library.travel,
      library.company,
    );
    this.toolbox = new Toolbox(this.workspace);
    this.desk = new Desk(this.toolbox, {
      factsOf: (model) => this.askAbout(model)('drawingFacts'),
      project: projectAside,
    });
    this.panels = createPanels(this);
  }

  readonly notify = (notice: Notice): void => this.library.notify(notice);

  get saveState(): PanelContext['saveState'] {
    return this.library.walkthroughs?.current.value?.saveState ?? this.keeping.autosave.state;
  }

  async propertiesOf({ model, expressId }: Element): Promise<PropertyGroup[]> {
    try {
      return await this.askAbout(model)('propertiesOf', expressId);
    } catch (error) {
      throw aboutFile(model.fileName, error);
    }
  }

  exportIfc(model: Model, archiveName?: string): Promise<Uint8Array<ArrayBuffer>> {
    const edits = ifcEditsFor(this.workspace.review, model, this.workspace.settings.units.value);
    return this.askAbout(model)('exportIfc', edits, archiveName);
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
    this.desk.close();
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
