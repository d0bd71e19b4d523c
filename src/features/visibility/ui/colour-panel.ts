import { signal } from '@preact/signals-core';
import { CLASH, type Highlight } from '../../../interaction/selection/highlights';
import { spell } from '../../../interaction/selection/property-index';
import type { Workspace } from '../../../interaction/workspace';
import type { Element } from '../../../model/element';
import { ICONS } from '../../../ui/icons';
import type { Action, ListItem, Panel, Row } from '../../../ui/panel';

const BUILT_IN = ['Class', 'Storey'];

/** Colouring by a fact with its legend, and the named highlights. */
export function colourPanel(workspace: Workspace): Panel {
  const { selection, properties: facts } = workspace;
  const { colouredBy, highlights } = workspace.appearance;
  /** Set while a property is being chosen. */
  const search = signal<string | undefined>(undefined);
  const select = (elements: Iterable<Element>, adds: boolean) =>
    selection.change(
      [...elements].filter((each) => workspace.scene.revision.value.exists(each)),
      'panel',
      adds ? 'add' : 'replace',
    );
  const colourBy = (field: string | undefined) =>
    void ([colouredBy.value, search.value] = [field, undefined]);

  function propertyRows(text: string): Row[] {
    const names = facts.propertyNames(workspace.scene.revision.value);
    const items = names
      ?.filter((name) => spell(name).toLowerCase().includes(text.trim().toLowerCase()))
      .sort((a, b) => a.name.localeCompare(b.name))
      .map((name) => ({
        key: spell(name),
        label: name.name,
        note: name.set ?? '',
        actions: [],
        choose: () => colourBy(spell(name)),
      }));
    return [
      {
        kind: 'search',
        label: 'Find a property',
        value: text,
        example: 'FireRating',
        write: (typed) => (search.value = typed),
      },
      items?.length
        ? { kind: 'list', label: 'Properties to colour by', isTree: false, hasNotes: true, items }
        : {
            kind: 'text',
            text: facts.failure.value ?? (items ? 'No property has that name.' : 'Reading properties…'),
          },
    ];
  }

  function legendRows(field: string): Row[] {
    const items = workspace.appearance.colouring.value?.legend.map(
      ({ label, color, elements }, index): ListItem => {
        const choose = (adds: boolean) => select(elements, adds);
        return {
          key: `${index}`,
          label,
          detail: String(elements.length),
          icon: ICONS.swatch,
          swatch: color,
          actions: [],
          choose,
        };
      },
    );
    return [
      { kind: 'heading', text: 'Legend', detail: field },
      items
        ? { kind: 'list', label: 'Legend', isTree: false, items }
        : { kind: 'text', text: 'Reading properties…' },
    ];
  }

  function highlightItem({ name, style, elements }: Highlight): ListItem {
    const selected = selection.elements.value;
    const holdsAll = selected.length > 0 && selected.every((element) => elements.has(element));
    const actions: Action[] = [
      {
        label: holdsAll ? `Take out of ${name}` : `Add to ${name}`,
        icon: holdsAll ? ICONS.undo : ICONS.add,
        unavailable: selected.length > 0 ? undefined : 'Select something first.',
        run: () => highlights[holdsAll ? 'remove' : 'add'](name, selected),
      },
      { label: `Clear ${name}`, icon: ICONS.close, run: () => highlights.set(name, []) },
    ];
    return {
      key: name,
      label: name,
      detail: elements.size > 0 ? String(elements.size) : '',
      icon: style.color
        ? ICONS.swatch
        : style.outline
          ? ICONS.flat
          : style.opacity === undefined
            ? ICONS.pin
            : ICONS.ghost,
      swatch: style.color ?? style.outline,
      actions,
      choose: (adds) => (elements.size > 0 ? select(elements, adds) : highlights.add(name, selected)),
    };
  }

  return {
    title: 'Colour',
    icon: ICONS.colour,
    rows(): Row[] {
      const field = colouredBy.value;
      const text = search.value;
      const isByProperty = text !== undefined || (field !== undefined && !BUILT_IN.includes(field));
      const actions = [
        ...[undefined, ...BUILT_IN].map((name) => ({
          label: name ?? 'None',
          isOn: !isByProperty && field === name,
          run: () => colourBy(name),
        })),
        { label: 'Property', isOn: isByProperty, run: () => void (search.value = '') },
      ];
      const choice: Row = { kind: 'buttons', label: 'Colour by', actions };
      if (text !== undefined) return [choice, ...propertyRows(text)];
      const items = highlights.all.value.filter(({ name }) => name !== CLASH).map(highlightItem);
      return [
        choice,
        ...(field === undefined ? [] : legendRows(field)),
        { kind: 'heading', text: 'Highlights', detail: 'select, then choose one' },
        { kind: 'list', label: 'Highlights', isTree: false, items },
      ];
    },
  };
}
