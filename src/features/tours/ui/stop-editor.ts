import { itemAt } from '../../../geometry/math/lists';
import type { Workspace } from '../../../interaction/workspace';
import { type CaptureWorkspace, currentView } from '../../views/ui';
import { LONGEST_CAPTION, type ResolvedStop, type Tour } from '../record';

/** Changes the stops of one tour. Any change also drops the stops whose views have been removed. */
export class StopEditor {
  readonly stops: Tour['stops'];

  constructor(
    private readonly workspace: CaptureWorkspace & Pick<Workspace, 'commands' | 'prompt'>,
    readonly tour: Tour,
    resolvedStops: readonly ResolvedStop[],
  ) {
    this.stops = resolvedStops.map(({ view, caption }) => ({ view: view.id, caption }));
  }

  addSavedView(viewId: string): void {
    this.save([...this.stops, { view: viewId, caption: '' }]);
  }

  /** Asks for a name and a caption, and then saves the view and adds its stop as one undo step. */
  addCurrentView(): void {
    const { review, prompt } = this.workspace;
    const view = currentView(this.workspace);
    const addStop = (name: string, caption: string) =>
      review.transaction(() => {
        const [viewId] = review.run({ type: 'save-view', name, view }).keys();
        review.run({ type: 'tour', id: this.tour.id, stops: [...this.stops, { view: viewId, caption }] });
      });
    prompt.ask({
      label: 'Name of the stop',
      keys: 'text',
      start: `Stop ${this.stops.length + 1}`,
      answer: (name) => this.askForCaption('', (caption) => addStop(name.trim() || 'Stop', caption)),
    });
  }

  editCaption(index: number): void {
    const stop = itemAt(this.stops, index);
    this.askForCaption(stop.caption, (caption) => this.save(this.stops.with(index, { ...stop, caption })));
  }

  moveUp(index: number): void {
    const stop = itemAt(this.stops, index);
    const previous = itemAt(this.stops, index - 1);
    this.save(this.stops.toSpliced(index - 1, 2, stop, previous));
  }

  remove(index: number): void {
    this.save(this.stops.toSpliced(index, 1));
  }

  private askForCaption(start: string, answer: (caption: string) => void): void {
    this.workspace.prompt.ask({
      label: 'Caption',
      keys: 'lines',
      longest: LONGEST_CAPTION,
      start,
      answer: (text) => answer(text.trim()),
    });
  }

  private save(stops: Tour['stops']): void {
    this.workspace.commands.run({ type: 'tour', id: this.tour.id, stops });
  }
}
