import { Desk } from '../drawing/desk';
import { ifcEditsFor } from '../exchange/ifc-edits';
import type { Lettering } from '../exchange/pdf-text';
import { aboutFile } from '../ifc/input-error';
import type { PropertyGroup } from '../ifc/properties/property-group';
import { Toolbox } from '../interaction/toolbox';
import { Workspace } from '../interaction/workspace';
import type { Element } from '../model/element';
import type { Model } from '../model/model';
import type { Library, Notice, PanelContext } from '../panels/context';
import { createPanels, type Panels } from '../panels/panels';
import { Autosave } from '../review/autosave';
import type { Photographer } from '../scene/photographer';
import type { Source } from './model-loader';
import { projectAside } from './project-aside';
import { SourceThread } from './source-thread';
import { reviewSlot } from './storage';

/** A set of models with their review, tools and panels, joined to the browser's storage, workers and downloads. */
export class OpenReview implements PanelContext {
  readonly workspace: Workspace;
  readonly toolbox: Toolbox;
  readonly desk: Desk;
  readonly autosave: Autosave;
  readonly panels: Panels;
  /** Set while a stage shows it. */
  photographer: Photographer | undefined;
  private readonly readers = new Map<Model, SourceThread>();
  private isClosed = false;

  /** @param earlier the review that this one carries on, with other models open */
  constructor(
    readonly sources: readonly Source[],
    readonly library: Library & Pick<Workspace, 'settings' | 'travel'>,
    earlier: OpenReview | undefined,
  ) {
    this.workspace = new Workspace(
      sources.map(({ model }) => model),
      {
        recut: (model, request) => this.readerFor(model).call((reader) => reader.recut(request)),
        propertyNames: (model) => this.readerFor(model).call((reader) => reader.propertyNames()),
        propertyValues: (model, name) => this.readerFor(model).call((reader) => reader.propertyValues(name)),
        complain: (text) => !this.isClosed && this.notify({ tone: 'info', text }),
        photograph: (camera) => this.photographer?.take(camera) ?? Promise.resolve(undefined),
      },
      earlier?.workspace.review.document,
      library.settings,
      library.travel,
    );
    this.toolbox = new Toolbox(this.workspace);
    this.desk = new Desk(this.toolbox, {
      factsOf: (model) => this.readerFor(model).call((reader) => reader.drawingFacts()),
      project: projectAside,
    });
    this.autosave =
      earlier?.autosave ?? new Autosave(this.workspace.review.document, reviewSlot(sources[0]!.model.key));
    this.panels = createPanels(this);
  }

  readonly notify = (notice: Notice): void => this.library.notify(notice);

  get saveState(): PanelContext['saveState'] {
    return this.autosave.state;
  }

  async propertiesOf({ model, expressId }: Element): Promise<PropertyGroup[]> {
    try {
      return await this.readerFor(model).call((reader) => reader.propertiesOf(expressId));
    } catch (error) {
      throw aboutFile(model.fileName, error);
    }
  }

  exportIfc(model: Model, archiveName?: string): Promise<Uint8Array<ArrayBuffer>> {
    const edits = ifcEditsFor(this.workspace.review, model, this.workspace.settings.units.value);
    return this.readerFor(model).call((reader) => reader.exportIfc(edits, archiveName));
  }

  download(fileName: string, bytes: Uint8Array<ArrayBuffer>): void {
    const href = URL.createObjectURL(new Blob([bytes], { type: 'application/octet-stream' }));
    Object.assign(document.createElement('a'), { href, download: fileName }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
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

  private readerFor(model: Model): SourceThread {
    let reader = this.readers.get(model);
    if (!reader?.isAlive)
      this.readers.set(
        model,
        (reader = new SourceThread().open(this.sources.find((source) => source.model === model)!.file)),
      );
    return reader;
  }
}
