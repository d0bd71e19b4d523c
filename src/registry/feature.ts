import type { ReviewContribution } from '../review/registry';
import type { FeatureContext } from './feature-context';
import type { FeatureUi } from './feature-ui';

/** What the `ui` folder of a feature exports. */
export interface FeatureUiModule {
  /** Is called once for each review that is opened. */
  createUi(context: FeatureContext): FeatureUi;
}

/** A feature in its two halves. The server and the CLI use its records, commands and exports, and never load `ui`. */
export interface Feature extends ReviewContribution {
  readonly ui: () => Promise<FeatureUiModule>;
}

export const defineFeature = (feature: Feature): Feature => feature;
