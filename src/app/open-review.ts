import type { ReadonlySignal } from '@preact/signals-core';
import { decodedSets } from '../api/plugin-data';
import { showPlugins } from '../api/plugin-ui';
import type { Plugins } from '../api/plugins';
import { ScriptedModel } from '../api/scripted-model';
import { createReviewDocument } from '../features';
import type { Presence } from '../features/collaboration';
import type { ActiveWalkthrough, Walkthroughs } from '../features/collaboration/ui';
import type { ModelLibrary } from '../features/files/ui';
import type { ProjectLibrary } from '../features/projects/ui';
import type { ModelFormat, QueryIfc, QueryName } from '../ifc/ifc-queries';
import { messageOf, withFileName } from '../ifc/input-error';
import type { PropertyGroup } from '../ifc/properties/property-group';
import type { Navigation } from '../interaction/navigation/navigation';
import type { Settings } from '../interaction/settings';
import type { Toolbox } from '../interaction/toolbox';
import { Workspace, type WorkspaceHost } from '../interaction/workspace';
import type { Element } from '../model/element';
import type { LoadedModel } from '../model/model';
import type { FeatureUiModule } from '../registry/feature';
import { FeatureContext } from '../registry/feature-context';
import type { Platform } from '../registry/platform';
import type { UiRegistry } from '../registry/ui-registry';
import type { SnapshotRenderer } from '../renderer/snapshot-renderer';
import type { ReviewDocument } from '../review/review-document';
import type { SaveState } from '../review/storage/autosave';
import type { Notice } from '../ui/notice';
import { download } from './download';
import type { ModelSource } from './loading/model-loader';
import { ReviewSaver } from './projects/review-saver';
import { ProjectionThread } from './workers/projection-thread';
import { SourceThread } from './workers/source-thread';

/** A review's document, with what saves it. */
export interface Persistence {
  /** The id of its project, or the name of a guest's copy of a walkthrough's review. */
  readonly slot: string;
  readonly document: ReviewDocument;
  readonly autosave: ReviewSaver;
}

export function persistenceFor(slot: string): Persistence {
  const document = createReviewDocument();
  return { slot, document, autosave: new ReviewSaver(slot, document) };
}

/** What a tab keeps from one open review to the next. */
export interface ReviewHost extends ModelLibrary {
  readonly settings: Settings;
  readonly navigation: Navigation;
  readonly presence: Presence;
  readonly plugins: Plugins;
  readonly walkthroughs: Walkthroughs;
  readonly projects: ProjectLibrary;
  notify(notice: Notice): void;
}

/** A set of models with their review and every feature's interface, joined to the browser's workers and downloads. */
export class OpenReview {
  readonly workspace: Workspace;
  readonly context: FeatureContext;
  readonly toolbox: Toolbox;
  readonly ui: UiRegistry;
  /** For each model, what scripts and plugins get. */
  readonly scripted: readonly ScriptedModel[];
  /** Set while a renderer shows the review. */
  snapshots: SnapshotRenderer | undefined;
  private readonly readers = new Map<LoadedModel, SourceThread>();
  private readonly projector = new ProjectionThread();
  private isClosed = false;
  private stopPlugins: (() => void) | undefined;

  constructor(
    readonly sources: readonly ModelSource[],
    readonly host: ReviewHost,
    readonly persistence: Persistence,
    features: readonly FeatureUiModule[],
  ) {
    const models = sources.map(({ model }) => model);
    this.workspace = new Workspace(models, persistence.document, this.workspaceHost(), host);
    this.scripted = models.map((model) => {
      const query = (name: QueryName, ...details: never) => this.queriesOf(model)(name, ...details);
      return new ScriptedModel(model, this.workspace, query as QueryIfc, host.plugins);
    });
    this.context = new FeatureContext(this.workspace, this.platform());
    this.toolbox = this.context.toolbox;
    this.ui = this.context.ui;
    for (const feature of features) this.ui.add(feature.createUi(this.context));
  }

  readonly notify = (notice: Notice): void => this.host.notify(notice);

  get saveState(): ReadonlySignal<SaveState> {
    return this.walkthrough?.saveState ?? this.persistence.autosave.state;
  }

  private get walkthrough(): ActiveWalkthrough | undefined {
    return this.host.walkthroughs.current.value;
  }

  /** Is called once the models have loaded. */
  showPlugins(): void {
    this.stopPlugins = showPlugins(this.host.plugins, this.context, this.scripted);
  }

  async exportModel(model: LoadedModel, format: ModelFormat): Promise<Uint8Array<ArrayBuffer>> {
    const { review, settings } = this.workspace;
    const { exportModel } = await import('../formats/ifc/export-model');
    return exportModel(this.queriesOf(model), review, model, format, { units: settings.units.value });
  }

  close(): void {
    this.isClosed = true;
    this.toolbox.cancel();
    this.stopPlugins?.();
    this.ui.dispose();
    this.projector.stop();
    this.workspace.close();
    for (const reader of this.readers.values()) reader.stop();
  }

  private workspaceHost(): WorkspaceHost {
    return {
      recut: (model, request) => this.queriesOf(model)('recut', request),
      propertyNames: (model) => this.queriesOf(model)('propertyNames'),
      propertyValues: (model, name) => this.queriesOf(model)('propertyValues', name),
      notify: (text) => {
        if (!this.isClosed) this.notify({ tone: 'info', text });
      },
    };
  }

  private platform(): Platform {
    return {
      library: this.host,
      projects: this.host.projects,
      presence: this.host.presence,
      walkthroughs: this.host.walkthroughs,
      projector: this.projector,
      notify: this.notify,
      download,
      shareExport: (fileName, bytes) => this.shareExport(fileName, bytes),
      propertiesOf: (element) => this.propertiesOf(element),
      exportModel: (model, format) => this.exportModel(model, format),
      loadFonts: async () => (await import('./fonts')).fetchFonts(),
      takePicture: async (camera, longerSide) => this.snapshots?.take(camera, longerSide),
      packTour: async (tour) => (await import('./static-tour')).packTour(this, tour),
      leadsTours: () => this.walkthrough?.leadsTours,
    };
  }

  /** A file is hard to get out of a headset, so in a walkthrough the host gets it too. */
  private async shareExport(fileName: string, bytes: Uint8Array<ArrayBuffer>): Promise<string> {
    if (!this.workspace.navigation.isImmersed.value || !this.walkthrough) return '';
    try {
      await this.walkthrough.sendToHost(fileName, bytes);
      return 'The host has it too.';
    } catch (error) {
      return `It did not reach the host: ${messageOf(error)}.`;
    }
  }

  private async propertiesOf({ model, expressId }: Element): Promise<PropertyGroup[]> {
    try {
      const groups = await this.queriesOf(model)('propertiesOf', expressId);
      const entity = () => this.scripted[this.workspace.models.indexOf(model)]?.byId(expressId);
      return [...groups, ...(await decodedSets(this.host.plugins, entity, groups))];
    } catch (error) {
      throw withFileName(model.fileName, error);
    }
  }

  private queriesOf(model: LoadedModel): QueryIfc {
    const source = this.sources.find((each) => each.model === model);
    if (!source) throw new Error(`${model.fileName} is not open.`);
    if (source.request.served) return source.request.served.query;
    const running = this.readers.get(model);
    if (running?.isAlive) return running.query;
    const reader = new SourceThread().open(source.file);
    this.readers.set(model, reader);
    return reader.query;
  }
}
