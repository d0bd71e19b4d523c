import { messageOf } from '../ifc/input-error';
import { displayName } from '../model/element';
import type { LoadedModel } from '../model/model';
import { Review } from '../review/review';
import type { ReviewDocument } from '../review/review-document';
import { RecutCache, type Recutter } from '../review/scene/recuts';
import { CommandRunner } from './command-runner';
import { FaultMonitor } from './fault-monitor';
import { LiveScene } from './live-scene';
import { Navigation } from './navigation/navigation';
import { Prompt } from './prompt';
import { ElementStyles } from './selection/element-styles';
import { PropertyIndex, type PropertySource } from './selection/property-index';
import { Selection } from './selection/selection';
import { Settings } from './settings';

/** What a workspace needs from the program that it runs in. */
export interface WorkspaceHost extends PropertySource {
  readonly recut: Recutter;
  /** Tells the person something, such as why a command was refused. */
  readonly notify: (text: string) => void;
}

/** One person's settings and position carry over from one workspace to the next. */
interface PersonalState {
  readonly settings: Settings;
  readonly navigation: Navigation;
}

/** Joins the parts that one person works with on a set of models. A tool picks only the parts that it uses. */
export class Workspace {
  readonly review: Review;
  readonly scene: LiveScene;
  readonly commands: CommandRunner;
  readonly selection = new Selection();
  readonly elementStyles: ElementStyles;
  readonly properties: PropertyIndex;
  readonly prompt = new Prompt();
  readonly settings: Settings;
  readonly navigation: Navigation;
  readonly notify: (text: string) => void;
  readonly faults: FaultMonitor;
  private readonly stopDeselecting: () => void;

  constructor(
    readonly models: readonly LoadedModel[],
    document: ReviewDocument,
    host: WorkspaceHost,
    { settings, navigation }: PersonalState = { settings: new Settings(), navigation: new Navigation() },
  ) {
    this.settings = settings;
    this.navigation = navigation;
    this.notify = host.notify;
    this.faults = new FaultMonitor(host.notify);
    this.review = new Review(models, document, settings.author);
    const recuts = new RecutCache(host.recut, (element, cause) =>
      host.notify(`${displayName(element)} could not be cut again: ${messageOf(cause)}`),
    );
    this.scene = new LiveScene(this.review, recuts);
    this.commands = new CommandRunner(this.review, host.notify);
    this.properties = new PropertyIndex(models, host);
    this.elementStyles = new ElementStyles(this.review, this.scene, this.properties);
    this.stopDeselecting = this.scene.revision.subscribe((revision) => {
      const gone = this.selection.elements.peek().filter((element) => !revision.exists(element));
      this.selection.change(gone, 'gone', 'remove');
    });
  }

  /** The review may go on in another workspace, so this one must stop following it. */
  close(): void {
    this.scene.close();
    this.stopDeselecting();
  }
}
