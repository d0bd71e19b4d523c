import { signal } from '@preact/signals-core';
import { CLASH, type Highlight } from '../../../interaction/selection/highlights';
import { qualifiedName } from '../../../interaction/selection/property-index';
import type { Workspace } from '../../../interaction/workspace';
import type { Element } from '../../../model/element';
import { type Icon, ICONS } from '../../../ui/icons';
import type { ListItem, Panel, Row } from '../../../ui/panel';

type ColourWorkspace = Pick<Workspace, 'selection' | 'scene' | 'properties' | 'elementStyles'>;

const BUILT_IN_FIELDS = ['Class', 'Storey'];

/** Colours elements by a field, shows the legend for that, and lists the named highlights. */
export function colourPanel(workspace: ColourWorkspace): Panel {
  const { colouredBy } = workspace.elementStyles;
  /** The text in the search box. It is undefined unless a property is being chosen. */
  const propertySearch = signal<string | undefined>(undefined);

  function colourBy(field: string | undefined): void {
    colouredBy.value = field;
    propertySearch.value = undefined;
  }

  function searchFor(text: string): void {
    propertySearch.value = text;
  }

  function fieldChoiceRow(): Row {
    const current = colouredBy.value;
    const isSearching = propertySearch.value !== undefined;
    const isByProperty = isSearching || (current !== undefined && !BUILT_IN_FIELDS.includes(current));
    const builtIn = [undefined, ...BUILT_IN_FIELDS].map((field) => ({
      label: field ?? 'None',
      isOn: !isByProperty && field === current,
      run: () => colourBy(field),
    }));
    const property = { label: 'Property', isOn: isByProperty, run: () => searchFor('') };
    return { kind: 'buttons', label: 'Colour by', actions: [...builtIn, property] };
  }

  function propertySearchRows(text: string): Row[] {
    return [
      { kind: 'search', label: 'Find a property', value: text, example: 'FireRating', write: searchFor },
      propertyListRow(workspace, text, colourBy),
    ];
  }

  return {
    title: 'Colour',
    icon: ICONS.colour,
    rows(): Row[] {
      const searchText = propertySearch.value;
      if (searchText !== undefined) return [fieldChoiceRow(), ...propertySearchRows(searchText)];
      return [fieldChoiceRow(), ...legendRows(workspace), ...highlightRows(workspace)];
    },
  };
}

function propertyListRow(
  { properties, scene }: Pick<Workspace, 'properties' | 'scene'>,
  searchText: string,
  choose: (field: string) => void,
): Row {
  const all = properties.propertyNames(scene.revision.value);
  const wanted = searchText.trim().toLowerCase();
  const matches = all?.filter((property) => qualifiedName(property).toLowerCase().includes(wanted)) ?? [];
  if (matches.length === 0) {
    const status = all ? 'No property has that name.' : 'Reading properties…';
    return { kind: 'text', text: properties.failure.value ?? status };
  }
  matches.sort((a, b) => a.name.localeCompare(b.name));
  const items = matches.map((property) => ({
    key: qualifiedName(property),
    label: property.name,
    note: property.set ?? '',
    actions: [],
    choose: () => choose(qualifiedName(property)),
  }));
  return { kind: 'list', label: 'Properties to colour by', isTree: false, hasNotes: true, items };
}

function legendRows(workspace: ColourWorkspace): Row[] {
  const { colouredBy, colouring } = workspace.elementStyles;
  if (colouredBy.value === undefined) return [];
  const heading: Row = { kind: 'heading', text: 'Legend', detail: colouredBy.value };
  if (!colouring.value) return [heading, { kind: 'text', text: 'Reading properties…' }];
  const items = colouring.value.legend.map(({ label, color, elements }, index): ListItem => ({
    key: `${index}`,
    label,
    detail: String(elements.length),
    icon: ICONS.swatch,
    swatch: color,
    actions: [],
    choose: (adds) => selectExisting(workspace, elements, adds),
  }));
  return [heading, { kind: 'list', label: 'Legend', isTree: false, items }];
}

function highlightRows(workspace: ColourWorkspace): Row[] {
  const highlights = workspace.elementStyles.highlights.all.value.filter(({ name }) => name !== CLASH);
  const items = highlights.map((highlight) => highlightItem(workspace, highlight));
  return [
    { kind: 'heading', text: 'Highlights', detail: 'select, then choose one' },
    { kind: 'list', label: 'Highlights', isTree: false, items },
  ];
}

/** Choosing a highlight selects its elements. Choosing an empty one gives it the selection. */
function highlightItem(workspace: ColourWorkspace, { name, style, elements }: Highlight): ListItem {
  const { highlights } = workspace.elementStyles;
  const selected = workspace.selection.elements.value;
  const unavailable = selected.length > 0 ? undefined : 'Select something first.';
  const hasSelection = selected.length > 0 && selected.every((element) => elements.has(element));
  const add = {
    label: `Add to ${name}`,
    icon: ICONS.add,
    unavailable,
    run: () => highlights.add(name, selected),
  };
  const remove = {
    label: `Take out of ${name}`,
    icon: ICONS.undo,
    run: () => highlights.remove(name, selected),
  };
  const clear = { label: `Clear ${name}`, icon: ICONS.close, run: () => highlights.set(name, []) };
  return {
    key: name,
    label: name,
    detail: elements.size > 0 ? String(elements.size) : '',
    icon: iconFor(style),
    swatch: style.color ?? style.outline,
    actions: [hasSelection ? remove : add, clear],
    choose(adds) {
      if (elements.size > 0) selectExisting(workspace, elements, adds);
      else add.run();
    },
  };
}

function iconFor({ color, outline, opacity }: Highlight['style']): Icon {
  if (color) return ICONS.swatch;
  if (outline) return ICONS.flat;
  return opacity === undefined ? ICONS.pin : ICONS.ghost;
}

function selectExisting(
  { selection, scene }: Pick<Workspace, 'selection' | 'scene'>,
  elements: Iterable<Element>,
  adds: boolean,
): void {
  const revision = scene.revision.value;
  const existing = [...elements].filter((element) => revision.exists(element));
  selection.change(existing, 'panel', adds ? 'add' : 'replace');
}
