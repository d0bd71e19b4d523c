import { computed, signal } from '@preact/signals-core';
import { InputError } from '../../../ifc/input-error';
import { formatValue } from '../../../ifc/properties/property-group';
import { problemWith } from '../../../interaction/prompt';
import type { FieldReader } from '../../../interaction/selection/property-index';
import type { Workspace } from '../../../interaction/workspace';
import type { Element } from '../../../model/element';
import { counted } from '../../../model/text/words';
import type { Exporter } from '../../../registry/exporter';
import type { FeatureContext } from '../../../registry/feature-context';
import { keyOf } from '../../../review/element-keys';
import { ICONS } from '../../../ui/icons';
import type { Action, Panel, Row, TableRow } from '../../../ui/panel';
import { fieldsIn, isQuery, matcherFor, parseQuery } from '../query';

const COLUMNS = ['Name', 'Type', 'Storey'];
const collator = new Intl.Collator(undefined, { numeric: true });

interface Found {
  readonly elements: readonly Element[];
  /** The usual columns, and one for each property in the query. */
  readonly columns: ReadonlyMap<string, FieldReader>;
  readonly remark?: string | undefined;
  readonly isFaulty?: boolean;
}

export interface SearchPanel extends Panel {
  /** Saves the rows and columns that it shows now. */
  exportAction(label: string): Action;
}

/** Every element, to filter, sort and select. */
export function searchPanel(context: FeatureContext, exporter: Exporter): SearchPanel {
  const { workspace } = context;
  const { selection } = workspace;
  const { revision } = workspace.scene;
  const filter = signal('');
  const order = signal<{ column: string; isDescending: boolean } | undefined>(undefined);
  const all = computed(() =>
    revision.value.elements.filter(
      (each) => each.role !== 'virtual' && (each.hasBody || each.carries.length > 0),
    ),
  );
  const usual = computed(
    () => new Map(COLUMNS.map((name) => [name, workspace.properties.named(name, revision.value)!])),
  );
  /** What plain words are looked for in. Made once, so that each letter typed costs only the search. */
  const texts = computed(() =>
    all.value.map((element) =>
      [...[...usual.value.values()].map((fact) => fact(element) ?? ''), element.globalId]
        .join('\n')
        .toLowerCase(),
    ),
  );

  const found = computed((): Found => {
    const text = filter.value.trim();
    const columns = usual.value;
    if (!text) return { elements: all.value, columns };
    if (!isQuery(text)) {
      const words = text.toLowerCase().split(/\s+/);
      const haystacks = texts.value;
      return {
        elements: all.value.filter((_, i) => words.every((word) => haystacks[i]!.includes(word))),
        columns,
      };
    }
    let result: Found | undefined;
    const remark = problemWith(() => (result = queried(workspace, text, all.value, columns)));
    return result ?? { elements: [], columns, remark, isFaulty: true };
  });

  const sorted = computed(() => {
    const { elements, columns } = found.value;
    const by = order.value;
    const fact = by && columns.get(by.column);
    return fact ? sortedBy(fact, elements, by.isDescending) : elements;
  });
  const selected = computed(() => new Set(selection.elements.value));

  function table(): TableRow {
    const elements = sorted.value;
    const { columns } = found.value;
    const chosen = selected.value;
    const sceneState = workspace.scene.committed.value;
    const headings = [...columns.keys()].map((column) => {
      const isDescending = order.value?.column === column ? order.value.isDescending : undefined;
      return {
        sort: {
          label: column,
          run: () => void (order.value = { column, isDescending: isDescending === false }),
        },
        order:
          isDescending === undefined
            ? undefined
            : isDescending
              ? ('descending' as const)
              : ('ascending' as const),
      };
    });
    const rowAt = (index: number) => {
      const element = elements[index]!;
      return {
        key: keyOf(element),
        cells: [...columns.values()].map((fact) => formatValue(fact(element) ?? '')),
        isSelected: chosen.has(element),
        isDimmed: sceneState.isHidden(element),
        choose: (adds: boolean) => selection.change([element], 'panel', adds ? 'toggle' : 'replace'),
      };
    };
    return { kind: 'table', label: 'Elements', columns: headings, count: elements.length, rowAt };
  }

  const exportAction = (label: string) =>
    exporter.table({ label, icon: ICONS.table }, 'elements', () => {
      const { columns } = found.value;
      const cellsOf = (element: Element) =>
        [...columns.values()]
          .map((fact) => fact(element))
          .map((value) => (typeof value === 'boolean' ? formatValue(value) : value));
      return [
        ['GlobalId', ...columns.keys(), 'Model'],
        ...sorted.value.map((element) => [element.globalId, ...cellsOf(element), element.model.fileName]),
      ];
    });

  return {
    exportAction,
    title: 'Search',
    icon: ICONS.search,
    rows(): Row[] {
      const { elements, remark, isFaulty = false } = found.value;
      const selectAll = {
        label: 'Select these',
        icon: ICONS.selection,
        unavailable: elements.length > 0 ? undefined : 'Nothing matches.',
        run: () => selection.change(elements, 'panel'),
      };
      const example = 'Words, or Type="IfcWall" & Storey="Level 1"';
      const count = `${elements.length.toLocaleString('en')} of ${counted(all.value.length, 'element')}`;
      return [
        {
          kind: 'search',
          label: 'Filter',
          value: filter.value,
          example,
          write: (text) => (filter.value = text),
        },
        { kind: 'text', text: remark ?? count, isWarning: isFaulty },
        { kind: 'buttons', label: 'Matches', actions: [selectAll, exportAction('Export CSV')] },
        table(),
      ];
    },
  };
}

function queried(
  { properties: facts, scene: { revision } }: Workspace,
  text: string,
  all: readonly Element[],
  usual: Found['columns'],
): Found {
  const query = parseQuery(text);
  const named = new Map<string, FieldReader>();
  for (const field of fieldsIn(query)) {
    const fact = facts.named(field, revision.value);
    if (fact === null)
      throw new InputError(facts.failure.value ?? `No element has a property named ${field}`);
    if (!fact) return { elements: [], columns: usual, remark: 'Reading properties…' };
    named.set(field, fact);
  }
  const further = [...named].filter(([field]) => !/^(name|type|class|storey)$/i.test(field));
  return { elements: all.filter(matcherFor(query, named)), columns: new Map([...usual, ...further]) };
}

/** Only the different values are collated, which on a campus are few. */
function sortedBy(fact: FieldReader, elements: readonly Element[], isDescending: boolean): Element[] {
  const groups = new Map<ReturnType<FieldReader>, Element[]>();
  for (const element of elements) {
    const value = fact(element);
    if (!groups.get(value)?.push(element)) groups.set(value, [element]);
  }
  const values = [...groups.keys()].sort((a, b) =>
    typeof a === 'number' && typeof b === 'number' ? a - b : collator.compare(String(a), String(b)),
  );
  return (isDescending ? values.reverse() : values).flatMap((value) => groups.get(value)!);
}
