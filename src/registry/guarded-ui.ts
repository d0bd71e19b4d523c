import { computed, type ReadonlySignal } from '@preact/signals-core';
import { type FaultMonitor, switchedOffText } from '../interaction/fault-monitor';
import type { Row } from '../ui/panel';
import type { FeatureUi, PanelDefinition, ToolDefinition } from './feature-ui';

export const labelOfTool = ({ name, button }: ToolDefinition): string => `The ${button?.label ?? name} tool`;

/** Gives the same interface, in which an exception of one panel or overlay leaves the others working. */
export function guardedUi(part: FeatureUi, faults: FaultMonitor): FeatureUi {
  const { tools = [], panels = [] } = part;
  return {
    ...part,
    tools: tools.map((tool) => guardedTool(tool, faults)),
    panels: panels.map((panel) => guardedPanel(panel, faults)),
    overlay: guardedOverlay(part, faults),
  };
}

function guardedRows(label: string, rows: () => readonly Row[], faults: FaultMonitor): () => readonly Row[] {
  return () => {
    const shown = faults.guard(label, rows);
    if (shown) return shown;
    const text = faults.isSwitchedOff(label) ? switchedOffText(label) : `${label} failed.`;
    return [{ kind: 'text', text, isWarning: true }];
  };
}

function guardedTool(definition: ToolDefinition, faults: FaultMonitor): ToolDefinition {
  const { options } = definition;
  if (!options) return definition;
  return { ...definition, options: guardedRows(labelOfTool(definition), options, faults) };
}

function guardedPanel(definition: PanelDefinition, faults: FaultMonitor): PanelDefinition {
  const { panel } = definition;
  const rows = guardedRows(`The ${panel.title} panel`, () => panel.rows(), faults);
  return { ...definition, panel: { ...panel, rows } };
}

function guardedOverlay(
  { overlay = {}, panels, tools }: FeatureUi,
  faults: FaultMonitor,
): FeatureUi['overlay'] {
  const feature = panels?.[0]?.panel.title ?? tools?.[0]?.button?.label ?? 'a feature';
  const label = `The overlay of ${feature}`;
  const guarded = <Value>(source: ReadonlySignal<Value> | undefined, fallback: Value) =>
    source && computed(() => faults.guard(label, () => source.value) ?? fallback);
  return {
    annotations: guarded(overlay.annotations, []),
    lines: guarded(overlay.lines, []),
    avatars: guarded(overlay.avatars, undefined),
    paper: guarded(overlay.paper, undefined),
  };
}
