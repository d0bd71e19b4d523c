import { signal } from '@preact/signals-core';
import { drawSection } from '../drawing/section-drawing';
import { exportName } from '../exchange/file-names';
import { isLevel } from '../geometry/plane';
import { aboutFile } from '../ifc/input-error';
import type { Model } from '../model/model';
import { recordsOfType, type Section } from '../review/records';
import { REVIEW_EXTENSION, writeReviewFile } from '../review/review-file';
import type { PanelContext } from './context';
import type { Panel, Row } from './description';
import { ICONS } from './icons';

export function exportPanel(context: PanelContext): Panel {
  const { workspace } = context.toolbox;
  const { models, review } = workspace;
  const isBusy = signal(false);

  async function save(
    fileName: string,
    make: () => Promise<{ bytes: Uint8Array<ArrayBuffer>; remark?: string }>,
  ) {
    isBusy.value = true;
    try {
      const { bytes, remark = '' } = await make();
      context.download(fileName, bytes);
      context.notify({ tone: 'info', text: `Exported ${fileName}. ${remark}`.trim() });
    } catch (error) {
      context.notify({ tone: 'error', text: aboutFile(fileName, error).message });
    } finally {
      isBusy.value = false;
    }
  }

  function saveIfc(model: Model, extension: 'ifc' | 'ifczip') {
    const fileName = exportName(model.fileName, 'reviewed', extension);
    return save(fileName, async () => ({
      bytes: await context.exportIfc(model, extension === 'ifc' ? undefined : fileName),
    }));
  }

  const saveReview = () =>
    save(exportName(models[0]?.fileName ?? '', 'review', REVIEW_EXTENSION), () =>
      Promise.resolve({ bytes: new TextEncoder().encode(writeReviewFile(review)) }),
    );

  const saveDxf = (section: Section) =>
    save(exportName(models[0]?.fileName ?? '', isLevel(section) ? 'plan' : 'section', 'dxf'), async () => {
      const { writeDxf } = await import('../exchange/dxf/write-dxf');
      await workspace.recuts.done;
      const markups = recordsOfType(review.records.value, 'measurement', 'note');
      const drawing = drawSection(workspace.committed.value, section, markups);
      const left = drawing.markupsLeftOut;
      const remark = `${left} ${left === 1 ? 'markup lies' : 'markups lie'} away from this cut and stayed out.`;
      return { bytes: writeDxf(drawing), remark: left > 0 ? remark : '' };
    });

  return {
    title: 'Export',
    icon: ICONS.export,
    rows(): Row[] {
      const [section] = workspace.committed.value.sections;
      const waiting = !workspace.isLoaded.value
        ? 'The model is still loading.'
        : isBusy.value
          ? 'An export is under way.'
          : undefined;
      const ifcButtons = models.map((model): Row => {
        const label = models.length > 1 ? `Export ${model.fileName}` : 'Export IFC';
        const action = {
          label,
          icon: ICONS.export,
          unavailable: waiting,
          run: () => void saveIfc(model, 'ifc'),
        };
        const zipped = {
          label: 'As .ifczip',
          unavailable: waiting,
          run: () => void saveIfc(model, 'ifczip'),
        };
        return { kind: 'buttons', label: 'IFC', actions: [action, zipped] };
      });
      const dxf = {
        label: 'Export DXF',
        icon: ICONS.export,
        unavailable: section ? waiting : 'Place a section first.',
        run: () => section && void saveDxf(section),
      };
      const whereMarkupsGo = models.length > 1 ? ' Markups go into the first file.' : '';
      return [
        { kind: 'heading', text: 'IFC model' },
        {
          kind: 'text',
          text: `The original file with your changes, measurements and notes.${whereMarkupsGo}`,
        },
        ...ifcButtons,
        { kind: 'heading', text: 'DXF drawing' },
        {
          kind: 'text',
          text: section
            ? 'The section’s cut, with its measurements and notes.'
            : 'Place a section to export its cut.',
        },
        { kind: 'buttons', label: 'DXF', actions: [dxf] },
        { kind: 'heading', text: 'Review file' },
        {
          kind: 'text',
          text: 'The review without the model. Open it over this model, or over a later revision.',
        },
        {
          kind: 'buttons',
          label: 'Review file',
          actions: [
            { label: 'Save review', icon: ICONS.save, unavailable: waiting, run: () => void saveReview() },
          ],
        },
      ];
    },
  };
}
