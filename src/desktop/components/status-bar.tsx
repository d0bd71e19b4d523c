import type { OpenReview } from '../../app/open-review';
import { ICONS } from '../../ui/icons';
import type { Action } from '../../ui/panel';
import { describeSaveState } from '../../ui/save-state';
import type { SidePanel } from '../side-panels';
import { Button } from './button';
import { PanelView } from './panel-view';
import { Popover } from './popover';
import { SidebarToggle } from './sidebar';

interface Props {
  review: OpenReview | undefined;
  keys: Action;
  left: SidePanel | undefined;
  right: SidePanel;
}

export function StatusBar({ review, keys, left, right }: Props) {
  if (!review) return <footer class="status" />;
  return (
    <footer class="status">
      {left && <SidebarToggle panel={left} />}
      <ToolHint review={review} />
      <span class="gestures">{gestureHint(review)}</span>
      <Button action={keys} />
      <LoadReportButton review={review} />
      <span class={`save ${review.saveState.value.kind}`}>{describeSaveState(review.saveState.value)}</span>
      <SidebarToggle panel={right} />
    </footer>
  );
}

function gestureHint({ ui, workspace }: OpenReview): string {
  if (ui.isOnPaper.value) return 'Drag to pan · Scroll to zoom';
  if (workspace.navigation.isWalking.value)
    return 'W A S D to walk · Drag to look · Double-click a floor to go there';
  return 'Drag to orbit · Shift-drag to pan · Scroll to zoom';
}

function ToolHint({ review }: { review: OpenReview }) {
  return (
    <span class="hint" aria-live="polite">
      {review.toolbox.hint()}
    </span>
  );
}

function LoadReportButton({ review: { workspace, ui } }: { review: OpenReview }) {
  if (!workspace.scene.isLoaded.value) return null;
  const hasWarnings = workspace.models.some((model) => model.warnings.length > 0);
  return (
    <Popover
      label="Load report"
      icon={hasWarnings ? ICONS.warning : ICONS.confirm}
      look={hasWarnings ? 'plain warns' : 'plain'}
    >
      <PanelView panel={ui.panel('loadReport')} />
    </Popover>
  );
}
