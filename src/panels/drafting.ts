import { Desk } from '../drawing/desk';
import type { Projector } from '../drawing/survey';
import { annotateRows, frameRows } from './annotate-rows';
import type { PanelContext } from './context';
import type { Row } from './description';
import { DrawingExports } from './drawing-exports';
import { drawingsPanel } from './drawings-panel';
import { Exporter } from './exporter';
import { sheetsPanel } from './sheets-panel';

/** All that drawings add to a review. Its code is loaded when one of its panels is first looked at. */
export interface Drafting {
  readonly desk: Desk;
  readonly rows: Readonly<
    Record<'drawings' | 'sheets' | 'exports' | 'annotate' | 'frame', () => readonly Row[]>
  >;
}

/** @param prepare is called once a drawing is likely to be asked for */
export function createDrafting(context: PanelContext, project: Projector, prepare?: () => void): Drafting {
  const desk = new Desk(context.toolbox, project);
  const exports = new DrawingExports(context, desk, new Exporter(context));
  const drawings = drawingsPanel(desk, exports);
  const sheets = sheetsPanel(desk, exports);
  // Only once: a worker that was cancelled, or could not be loaded, waits for the next job.
  const getReady = () => (prepare?.(), (prepare = undefined));
  return {
    desk,
    rows: {
      drawings: () => (getReady(), drawings.rows()),
      sheets: () => sheets.rows(),
      exports: () => [{ kind: 'buttons', label: 'DXF', actions: [exports.ofCut(), exports.ofAllSheets()] }],
      annotate: () => annotateRows(desk, exports),
      frame: () => frameRows(desk),
    },
  };
}
