import { computed } from '@preact/signals-core';
import type { CsvCell } from '../../../formats/write-csv';
import { itemAt } from '../../../geometry/math/lists';
import { formatPropertyValue } from '../../../ifc/properties/property-group';
import type { Workspace } from '../../../interaction/workspace';
import { formatCount } from '../../../model/text/words';
import type { Exporter } from '../../../registry/exporter';
import { keyOf } from '../../../review/element-keys';
import { ICONS } from '../../../ui/icons';
import type { Action, Panel, Row, TableRow } from '../../../ui/panel';
import { ElementSearch } from './element-search';

export interface SearchPanel extends Panel {
  /** Saves the rows and columns that the panel shows now. */
  exportAction(label: string): Action;
}

/** Shows every element in a table, to filter, sort and select. */
export function searchPanel(
  workspace: Pick<Workspace, 'properties' | 'scene' | 'selection'>,
  exporter: Exporter,
): SearchPanel {
  const { selection, scene } = workspace;
  const search = new ElementSearch(workspace);
  const selectedSet = computed(() => new Set(selection.elements.value));

  const exportAction = (label: string) =>
    exporter.table({ label, icon: ICONS.table }, 'elements', () => csvTable(search));

  function matchesRow(): Row {
    const { elements } = search.result.value;
    const selectAll = {
      label: 'Select these',
      icon: ICONS.selection,
      unavailable: elements.length > 0 ? undefined : 'Nothing matches.',
      run: () => selection.change(elements, 'panel'),
    };
    return { kind: 'buttons', label: 'Matches', actions: [selectAll, exportAction('Export CSV')] };
  }

  function tableRow(): TableRow {
    const elements = search.sorted.value;
    const { columns } = search.result.value;
    const selected = selectedSet.value;
    const sceneState = scene.committed.value;
    return {
      kind: 'table',
      label: 'Elements',
      columns: [...columns.keys()].map((column) => columnHeading(search, column)),
      count: elements.length,
      rowAt(index) {
        const element = itemAt(elements, index);
        return {
          key: keyOf(element),
          cells: [...columns.values()].map((read) => formatPropertyValue(read(element) ?? '')),
          isSelected: selected.has(element),
          isDimmed: sceneState.isHidden(element),
          choose: (adds) => selection.change([element], 'panel', adds ? 'toggle' : 'replace'),
        };
      },
    };
  }

  return {
    exportAction,
    title: 'Search',
    icon: ICONS.search,
    rows: () => [filterRow(search), statusRow(search), matchesRow(), tableRow()],
  };
}

function filterRow(search: ElementSearch): Row {
  return {
    kind: 'search',
    label: 'Filter',
    value: search.text.value,
    example: 'Words, or Type="IfcWall" & Storey="Level 1"',
    write(text) {
      search.text.value = text;
    },
  };
}

function statusRow(search: ElementSearch): Row {
  const { elements, message, isInvalid = false } = search.result.value;
  const total = formatCount(search.candidates.value.length, 'element');
  const count = `${elements.length.toLocaleString('en')} of ${total}`;
  return { kind: 'text', text: message ?? count, isWarning: isInvalid };
}

/** The first press on a heading sorts upwards, and the next downwards. */
function columnHeading(search: ElementSearch, column: string): TableRow['columns'][number] {
  const order = sortOrderOf(search, column);
  const run = () => {
    search.order.value = { column, isDescending: order === 'ascending' };
  };
  return { sort: { label: column, run }, order };
}

function sortOrderOf(search: ElementSearch, column: string): 'ascending' | 'descending' | undefined {
  const order = search.order.value;
  if (order?.column !== column) return undefined;
  return order.isDescending ? 'descending' : 'ascending';
}

function csvTable(search: ElementSearch): CsvCell[][] {
  const { columns } = search.result.value;
  const rows = search.sorted.value.map((element) => {
    const values = [...columns.values()].map((read) => read(element));
    const cells = values.map((value) => (typeof value === 'boolean' ? formatPropertyValue(value) : value));
    return [element.globalId, ...cells, element.model.fileName];
  });
  return [['GlobalId', ...columns.keys(), 'Model'], ...rows];
}
