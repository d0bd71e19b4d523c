import { batch, signal } from '@preact/signals-core';
import { toPlane } from '../../../../geometry/math/plane';
import { distance, lerp, normalize, subtract, tidy, type Vec3 } from '../../../../geometry/math/vector';
import { InputError } from '../../../../ifc/input-error';
import type { Handle } from '../../../../interaction/manipulation/handle';
import type { Pointer } from '../../../../interaction/pointer';
import { problemWith } from '../../../../interaction/prompt';
import type { Deletion, Feedback, Tool } from '../../../../interaction/tool';
import { LONGEST_NOTE } from '../../../../review/values';
import { frameOfDrawing } from '../../framing';
import { type Annotation, partsOfDrawing, STANDARD_STYLE } from '../../records';
import type { DrawingEditor, Worksheet } from './drawing-editor';
import { PaperEditor } from './paper-editor';
import { type DrawingSnap, readModel, spotUnder } from './snapping';

const OFFSET = 'Pick where the dimension line goes.';

/** What to ask for at each click. The last of a chain repeats. */
export const MODES = {
  select: { label: 'Select', hints: ['Pick an annotation, or the border of a viewport.'] },
  dimension: { label: 'Dimension', hints: ['Pick the first point.', 'Pick the second point.', OFFSET] },
  line: { label: 'Of a line', hints: ['Pick the line to dimension.', '', OFFSET] },
  chain: {
    label: 'Chain',
    hints: [
      'Pick the first point.',
      'Pick the second point.',
      OFFSET,
      'Pick the next point, or the last again to finish.',
    ],
  },
  angle: {
    label: 'Angle',
    hints: ['Pick a point on one arm.', 'Pick the corner of the angle.', 'Pick a point on the other arm.'],
  },
  callout: {
    label: 'Callout',
    hints: ['Pick a corner of what it is about.', 'Pick the opposite corner.', 'Pick where the text goes.'],
  },
  slope: { label: 'Slope', hints: ['Pick the surface, or its line in a section.'] },
  level: { label: 'Level', hints: ['Pick the spot whose level you want.'] },
  text: { label: 'Text', hints: ['Pick where the text starts.'] },
  stamp: { label: 'Block', hints: ['Pick where the block goes.'] },
  viewport: { label: 'Viewport', hints: ['Pick a corner of the viewport.', 'Pick the opposite corner.'] },
};

export type AnnotateMode = keyof typeof MODES;
type Fields = Omit<Annotation, 'type' | 'id' | 'created' | 'author'>;

const SAME_SPOT = 1e-4;

/** Annotates a drawing wherever it is shown. */
export class AnnotateTool implements Tool {
  readonly mode = signal<AnnotateMode>('select');
  readonly style = signal(STANDARD_STYLE.id);
  readonly direction = signal<'aligned' | 'right' | 'up'>('aligned');
  readonly enclosure = signal<NonNullable<Annotation['enclosure']>>('cloud');
  readonly block = signal<string>('north arrow');
  readonly editor: PaperEditor;
  private readonly points = signal<readonly Vec3[]>([]);

  constructor(private readonly desk: DrawingEditor) {
    this.editor = new PaperEditor(desk);
  }

  get canFinish(): boolean {
    return this.mode.value === 'chain' && this.points.value.length >= 3;
  }

  use(mode: AnnotateMode): void {
    batch(() => ([this.mode.value, this.points.value, this.desk.chosen.value] = [mode, [], undefined]));
  }

  hint(): string {
    const { hints } = MODES[this.mode.value];
    if (!this.desk.isShown.value) return 'Make or open a drawing in Drawings.';
    if (!this.desk.worksheet.value)
      return 'Pick a viewport to move or resize it. Pick it twice to annotate in it.';
    return hints[this.points.value.length] ?? hints.at(-1)!;
  }

  /** The paper hides the selected elements, so Delete never reaches those from here. */
  deletion(): Deletion {
    const { chosen } = this.editor;
    return chosen
      ? { command: { type: 'remove', id: chosen.id } }
      : { obstacle: 'Pick an annotation first.' };
  }

  handles(): readonly Handle[] {
    return this.editor.handles();
  }

  feedback(pointer: Pointer | undefined): Feedback {
    const sheet = this.desk.worksheet.value;
    if (!sheet || this.mode.value === 'select') return this.editor.feedback(pointer);
    const spot = this.desk.toolbox.workspace.prompt.asking.value
      ? undefined
      : pointer && this.spotFor(sheet, pointer);
    const points = [...this.points.value, ...(spot ? [spot.point] : [])];
    const shown = points.map((point) =>
      sheet.surface.toProject(toPlane(frameOfDrawing(sheet.drawing), point)),
    );
    let fields: Fields | undefined;
    if (points.length > 0) problemWith(() => (fields = this.fieldsFor(sheet, points, spot)));
    const draft = fields
      ? this.editor.outline({ text: '…', ...fields, type: 'annotation', id: '', created: 0 }, sheet)
      : { guides: shown.length === 2 ? [[shown[0]!, shown[1]!] as const] : [] };
    return {
      ...draft,
      guides: [...draft.guides, ...this.editor.volume()],
      snap: spot?.snap,
      namesSnap: spot?.snap.kind !== 'face',
      marks: shown.slice(0, this.points.value.length),
    };
  }

  click(pointer: Pointer): void {
    const sheet = this.desk.worksheet.value;
    const mode = this.mode.value;
    const earlier = this.points.value;
    if (this.desk.toolbox.workspace.prompt.asking.value) return;
    if (!sheet || mode === 'select') return this.editor.click(pointer);
    const spot = this.spotFor(sheet, pointer);
    if (!spot) return;
    // The third point of a dimension is on its line, and may be anywhere.
    const isOffset = earlier.length === 2 && ['dimension', 'line', 'chain'].includes(mode);
    if (!isOffset && earlier.some((point, i) => i !== 2 && distance(point, spot.point) < SAME_SPOT))
      return this.canFinish ? this.finish() : undefined;
    const points =
      mode === 'line' && earlier.length === 0 ? [...(spot.line ?? [])] : [...earlier, spot.point];
    if (mode === 'chain' || points.length < MODES[mode].hints.length) this.points.value = points;
    else this.finish(points, spot);
  }

  clickTwice(pointer: Pointer): void {
    if (this.mode.value === 'select') this.editor.enter(pointer);
  }

  finish(points = this.points.value, spot?: DrawingSnap): void {
    const sheet = this.desk.worksheet.value;
    const { workspace } = this.desk.toolbox;
    const problem = problemWith(() => {
      if (!sheet) return;
      if (this.mode.value === 'viewport') return this.addViewport(sheet, points);
      const fields = this.fieldsFor(sheet, points, spot)!;
      const add = (text?: string) => {
        if (text?.trim() === '') throw new InputError('Write the text first');
        workspace.review.run({ ...fields, type: 'annotation', text });
        this.points.value = [];
      };
      if (fields.kind !== 'text' && fields.kind !== 'callout') return add();
      this.points.value = points;
      workspace.prompt.ask({
        label: 'Text',
        keys: 'lines',
        longest: LONGEST_NOTE,
        answer: add,
        cancel: () => (this.points.value = points.slice(0, -1)),
      });
    });
    if (problem) workspace.notify(problem);
  }

  /** A point, then the mode, the choice, and the viewport that is being worked in. */
  escape(): boolean {
    const { chosen, activeViewport } = this.desk;
    const points = this.points.value;
    if (points.length > 0) this.points.value = points.slice(0, this.mode.value === 'line' ? 0 : -1);
    else if (this.mode.value !== 'select') this.mode.value = 'select';
    else if (chosen.value) chosen.value = undefined;
    else if (activeViewport.value) activeViewport.value = undefined;
    else return false;
    return true;
  }

  private spotFor(sheet: Worksheet, pointer: Pointer): DrawingSnap | undefined {
    // What only places a text or a line should not jump to the building's lines.
    const isFree =
      ['text', 'callout', 'viewport'].includes(this.mode.value) ||
      MODES[this.mode.value].hints[this.points.value.length] === OFFSET;
    return spotUnder(sheet, isFree ? undefined : this.desk.projections.of(sheet.drawing), pointer);
  }

  /** Undefined while there are too few points to show anything. */
  private fieldsFor(
    { drawing, scale }: Worksheet,
    points: readonly Vec3[],
    spot: DrawingSnap | undefined,
  ): Fields | undefined {
    const mode = this.mode.value;
    const [first, second, third, ...rest] = points as [Vec3, Vec3?, Vec3?, ...Vec3[]];
    const isKnown = (id: string) => id === STANDARD_STYLE.id || this.desk.sources.value.records.has(id);
    const common = {
      drawing: drawing.id,
      points,
      style: isKnown(this.style.value) ? this.style.value : undefined,
    };
    if (mode === 'level' || mode === 'slope')
      return (
        spot && {
          ...common,
          kind: mode,
          ...readModel(mode, spot, drawing, this.desk.toolbox.workspace.scene.committed.value),
        }
      );
    if (mode === 'text') return { ...common, kind: mode };
    if (mode === 'stamp')
      return {
        ...common,
        kind: mode,
        block: this.block.value,
        factor: /north arrow|scale bar/.test(this.block.value) ? scale / 100 : 1,
      };
    if (!second || mode === 'select' || distance(first, second) < SAME_SPOT) return undefined;
    if (mode === 'angle') return third && { ...common, kind: mode };
    if (mode === 'callout' || mode === 'viewport')
      return {
        ...common,
        kind: 'callout',
        points: [first, second, third ?? second],
        enclosure: mode === 'callout' ? this.enclosure.value : 'rectangle',
      };
    const way = this.direction.value;
    const direction = tidy(
      way === 'aligned' ? normalize(subtract(second, first)) : frameOfDrawing(drawing)[way],
    );
    return { ...common, kind: 'dimension', points: [first, second, ...rest, third ?? second], direction };
  }

  private addViewport({ drawing }: Worksheet, [first, second]: readonly Vec3[]): void {
    const { review } = this.desk.toolbox.workspace;
    const frame = frameOfDrawing(drawing);
    const [width, height] = toPlane({ ...frame, origin: first! }, second!).map(Math.abs);
    const name = `${drawing.name}, part ${partsOfDrawing(review.records.value, 'viewport', drawing.id).length + 1}`;
    batch(() => {
      const [id] = review
        .run({
          type: 'viewport',
          drawing: drawing.id,
          name: name.slice(-255),
          centre: tidy(lerp(first!, second!, 0.5)),
          width,
          height,
          scale: drawing.scale,
        })
        .keys();
      this.use('select');
      this.desk.chosen.value = id;
    });
  }
}
