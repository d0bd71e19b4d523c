import type { ReadonlySignal } from '@preact/signals-core';
import type { LoadedModel } from '../../../model/model';

export interface RecentFile {
  readonly key: string;
  readonly name: string;
  /** In bytes. */
  readonly size: number;
}

/** The models that are open in this tab, and those that can be opened again. */
export interface ModelLibrary {
  readonly recent: ReadonlySignal<readonly RecentFile[]>;
  openRecent(file: RecentFile, keepsOpenModels: boolean): void;
  forgetRecent(file: RecentFile): void;
  close(model: LoadedModel): void;
}

declare module '../../../registry/platform' {
  interface Platform {
    readonly library: ModelLibrary;
  }
}
