import type { OpenReview } from '../../app/open-review';
import { ICONS } from '../../ui/icons';
import type { Action } from '../../ui/panel';
import { describeSaveState } from '../../ui/save-state';
import type { SidePanel } from '../side-panels';
import { Button } from './button';
import { PanelView } from './panel-view';
import { Popover } from './popover';
import { SideToggle } from './side';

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
      {left && <SideToggle panel={left} />}
      <Hint review={review} />
      <span class="gestures">
        {review.ui.isOnPaper.value
          ? 'Drag to pan · Scroll to zoom'
          : review.workspace.navigation.isWalking.value
            ? 'W A S D to walk · Drag to look · Double-click a floor to go there'
            : 'Drag to orbit · Shift-drag to pan · Scroll to zoom'}
      </span>
      <Button action={keys} />
      <Report review={review} />
      <span class={`save ${review.saveState.value.kind}`}>{describeSaveState(review.saveState.value)}</span>
      <SideToggle panel={right} />
    </footer>
  );
}

function Hint({ review }: { review: OpenReview }) {
  return (
    <span class="hint" aria-live="polite">
      {review.toolbox.tool.hint()}
    </span>
  );
}

function Report({ review: { workspace, ui } }: { review: OpenReview }) {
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
