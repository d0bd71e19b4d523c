import type { FeatureContext } from '../../../registry/feature-context';
import { toolAction } from '../../../ui/actions';
import { ICONS } from '../../../ui/icons';
import type { ListItem, Panel } from '../../../ui/panel';
import type { Markup } from '../../markup';
import { listOrInvitation, markupItem, markupStateOf } from '../../markup/ui';
import * as MEASUREMENT_KINDS from '../kinds';
import { formatMeasurement, measurementDetails } from '../record';

export function measurementsPanel(context: FeatureContext): Panel {
  function itemsFor(markup: Markup): ListItem[] {
    const { record } = markup;
    if (record.type !== 'measurement') return [];
    const units = context.workspace.settings.units.value;
    const label = formatMeasurement(record, units).replaceAll('\n', ', ');
    const note = measurementDetails(record, units) || MEASUREMENT_KINDS[record.kind].label;
    return [markupItem(context, markup, { label, note, icon: ICONS.measure })];
  }

  return {
    title: 'Measurements',
    icon: ICONS.measure,
    rows() {
      const items = markupStateOf(context).all.value.flatMap(itemsFor);
      const start = toolAction(context.toolbox, 'measure', 'New measurement');
      return listOrInvitation('Measurements', items, 'Nothing is measured yet.', [start]);
    },
  };
}
