import { Toolbox } from '../interaction/toolbox';
import type { Workspace } from '../interaction/workspace';
import { Exporter } from './exporter';
import type { Platform } from './platform';
import { UiRegistry } from './ui-registry';

/** What the interface of a feature is built from, for one open review. */
export class FeatureContext {
  readonly toolbox: Toolbox;
  readonly ui: UiRegistry;
  readonly exporter: Exporter;

  constructor(
    readonly workspace: Workspace,
    readonly platform: Platform,
  ) {
    this.toolbox = new Toolbox(workspace);
    this.ui = new UiRegistry(this.toolbox);
    this.exporter = new Exporter(workspace, platform);
  }
}

/** Makes something once for each review, on first use. This is how features share a tool or some state. */
export function oncePerReview<Value>(
  create: (context: FeatureContext) => Value,
): (context: FeatureContext) => Value {
  const made = new WeakMap<FeatureContext, Value>();
  return (context) => {
    const value = made.get(context) ?? create(context);
    made.set(context, value);
    return value;
  };
}
