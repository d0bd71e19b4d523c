import type { ReadonlySignal, Signal } from '@preact/signals-core';
import type { Lettering } from '../exchange/pdf-text';
import type { PropertyGroup } from '../ifc/properties/property-group';
import type { ModelFormat } from '../ifc/source-answers';
import type { Toolbox } from '../interaction/toolbox';
import type { Workspace } from '../interaction/workspace';
import type { Element } from '../model/element';
import type { Model } from '../model/model';
import type { SaveState } from '../review/autosave';
import type { Row } from './description';
import type { Drafting } from './drafting';

export interface Notice {
  readonly tone: 'info' | 'error';
  readonly text: string;
}

export interface RecentFile {
  readonly key: string;
  readonly name: string;
  readonly size: number;
}

/** The walkthrough that this tab is in. */
export interface Gathering {
  readonly saveState: ReadonlySignal<SaveState>;
  /** The host's choice. Undefined for anybody else. */
  readonly leadsTours: Signal<boolean> | undefined;
  peopleRows(workspace: Workspace): Row[];
  invitationRows(workspace: Workspace): Row[];
  sendToHost(fileName: string, bytes: Uint8Array<ArrayBuffer>): Promise<void>;
}

export interface Walkthroughs {
  readonly current: ReadonlySignal<Gathering | undefined>;
  /** Why none can be started now. */
  readonly obstacle: ReadonlySignal<string | undefined>;
  start(): void;
}

/** The models that are open in this tab, and those that can be opened again. */
export interface Library {
  readonly recent: ReadonlySignal<readonly RecentFile[]>;
  openRecent(file: RecentFile, beside: boolean): void;
  forgetRecent(file: RecentFile): void;
  close(model: Model): void;
  notify(notice: Notice): void;
  readonly walkthroughs?: Walkthroughs;
}

/** What panels act on, and what they need from the world outside. */
export interface PanelContext {
  readonly toolbox: Toolbox;
  readonly library: Library;
  readonly saveState: ReadonlySignal<SaveState>;
  propertiesOf(element: Element): Promise<PropertyGroup[]>;
  /** Undefined while its code is on its way, which asking for it starts. */
  wantDrafting(): Drafting | undefined;
  exportModel(model: Model, format: ModelFormat): Promise<Uint8Array<ArrayBuffer>>;
  download(fileName: string, bytes: Uint8Array<ArrayBuffer>): void;
  notify(notice: Notice): void;
  lettering(): Promise<Lettering>;
  /** A zipped folder that plays the tour from any static host. */
  packTour(tour: string): Promise<Uint8Array<ArrayBuffer>>;
}
