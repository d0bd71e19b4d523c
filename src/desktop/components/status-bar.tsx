import type { OpenReview } from '../../browser/open-review';
import { ICONS } from '../../panels/icons';
import { describeSaveState } from '../../panels/panels';
import { Popover } from './popover';

export function StatusBar({ review }: { review: OpenReview | undefined }) {
  if (!review) return <footer class="status" />;
  return (
    <footer class="status">
      <Hint review={review} />
      <span class="gestures">Drag to orbit · Right-drag to pan · Scroll to zoom</span>
      <Warnings review={review} />
      <span class={`save ${review.saveState.value.kind}`}>{describeSaveState(review.saveState.value)}</span>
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

function Warnings({ review: { workspace } }: { review: OpenReview }) {
  if (!workspace.isLoaded.value) return null;
  const warnings = workspace.models.flatMap((model) =>
    model.warnings.map((warning) => `${model.fileName}: ${warning}`),
  );
  if (warnings.length === 0) return null;
  return (
    <Popover label={`Warnings: ${warnings.length}`} icon={ICONS.warning}>
      {warnings.map((warning) => (
        <p class="text">{warning}</p>
      ))}
    </Popover>
  );
}
