import { computed, signal } from '@preact/signals-core';
import { DEFAULT_TOOL, type Toolbox } from '../interaction/toolbox';
import type { Overlay } from '../renderer/overlay/overlay';
import type { Action, Panel } from '../ui/panel';
import type { FeatureUi, PanelDefinition, TabGroup } from './feature-ui';
import { guardedUi, labelOfTool } from './guarded-ui';
import { toolOptionsPanel } from './tool-options-panel';
import { toolsPanel } from './tools-panel';

/** Sorts by a number, and leaves out what has none. */
function ordered(
  definitions: readonly PanelDefinition[],
  orderOf: (each: PanelDefinition) => number | undefined,
): Panel[] {
  return definitions
    .flatMap((definition) => {
      const order = orderOf(definition);
      return order === undefined ? [] : { panel: definition.panel, order };
    })
    .sort((a, b) => a.order - b.order)
    .map(({ panel }) => panel);
}

/** The tools, panels and overlays of one open review. Features and plugins add to it, and the views read from it. */
export class UiRegistry {
  readonly parts = signal<readonly FeatureUi[]>([]);
  readonly tools = computed(() => this.parts.value.flatMap(({ tools = [] }) => tools));
  readonly overlay: Overlay = {
    annotations: computed(() => this.parts.value.flatMap(({ overlay }) => overlay?.annotations?.value ?? [])),
    lines: computed(() => this.parts.value.flatMap(({ overlay }) => overlay?.lines?.value ?? [])),
    avatars: computed(() => this.parts.value.map(({ overlay }) => overlay?.avatars?.value).find(Boolean)),
    paper: computed(() => this.parts.value.map(({ overlay }) => overlay?.paper?.value).find(Boolean)),
  };
  /** Whether paper takes the place of the 3D view. */
  readonly isOnPaper = computed(() => this.overlay.paper.value?.fillsView ?? false);
  private readonly panels = computed(() => this.parts.value.flatMap(({ panels = [] }) => panels));

  private isDisposed = false;

  constructor(private readonly toolbox: Toolbox) {
    const panels = [
      { name: 'tools', panel: toolsPanel(toolbox, this.tools) },
      { name: 'toolOptions', panel: toolOptionsPanel(toolbox, this.tools) },
    ];
    this.add({ panels });
  }

  /** Returns the function that takes the part away again. */
  add(unguarded: FeatureUi): () => void {
    const part = guardedUi(unguarded, this.toolbox.workspace.faults);
    // A deferred part can arrive after its review was closed.
    if (this.isDisposed) part.dispose?.();
    for (const each of part.tools ?? []) this.toolbox.add(each.name, each.tool, labelOfTool(each));
    this.parts.value = [...this.parts.peek(), part];
    return () => {
      const isInUse = part.tools?.some(({ name }) => name === this.toolbox.toolName.peek());
      if (isInUse) this.toolbox.use(DEFAULT_TOOL);
      this.parts.value = this.parts.peek().filter((other) => other !== part);
      part.dispose?.();
    };
  }

  panel(name: string): Panel {
    const definition = this.panels.value.find((each) => each.name === name);
    if (!definition) throw new Error(`No panel is named ${name}.`);
    return definition.panel;
  }

  tabs(group: TabGroup): Panel[] {
    return ordered(this.panels.value, ({ tab }) => (tab?.group === group ? tab.order : undefined));
  }

  menuPanels(): Panel[] {
    return ordered(this.panels.value, ({ menuOrder }) => menuOrder);
  }

  simplePanels(): Panel[] {
    return ordered(this.panels.value, ({ simpleOrder }) => simpleOrder);
  }

  /** The panel that goes with the tool in use, if it has one. */
  panelOfTool(): Panel | undefined {
    const name = this.tools.value.find((each) => each.name === this.toolbox.toolName.value)?.panel;
    return name === undefined ? undefined : this.panel(name);
  }

  shortcuts(group: keyof NonNullable<FeatureUi['shortcuts']>): Action[] {
    return this.parts.value.flatMap(({ shortcuts }) => shortcuts?.[group]?.() ?? []);
  }

  dispose(): void {
    this.isDisposed = true;
    for (const part of this.parts.peek()) part.dispose?.();
  }
}
