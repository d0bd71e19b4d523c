import type { ListItem, Row } from '../../src/panels/description';
import { ICONS } from '../../src/panels/icons';
import { buttonRow, FONT, LINE_PITCH, PANEL, TARGET, type Strip, type Widget } from './widgets';

/** Breaks text into lines that fit a width in a font size. */
export type Wrap = (text: string, width: number, fontSize: number, mostLines: number) => string[];

const INDENT = 26;
const TALL_BUTTON = 132;

/** Lays out any panel's description for the headset. */
export function stripsFor(rows: readonly Row[], width: number, wrap: Wrap): Strip[] {
  const text = (content: string, x: number, room: number, look: Partial<Widget>, mostLines = 4): Widget => {
    const fontSize = look.fontSize ?? FONT.body;
    const lines = wrap(content, room, fontSize, mostLines);
    return { x, y: 0, width: room, height: lines.length * fontSize * LINE_PITCH + 12, lines, ...look };
  };
  const stripOf = (widgets: Widget[], space = 0): Strip => ({
    height: Math.max(...widgets.map((widget) => widget.y + widget.height)) + space,
    widgets: () => widgets,
  });

  return rows.flatMap((row): Strip | Strip[] => {
    switch (row.kind) {
      case 'title':
        return [
          stripOf([text(row.text, 0, width, { fontSize: FONT.title, isBold: true }, 2)]),
          stripOf([text(row.detail ?? '', 0, width, { color: 'muted' })]),
        ];
      case 'heading':
        return stripOf([
          text(row.detail ? `${row.text} (${row.detail})` : row.text, 0, width, { y: 18, isBold: true }),
        ]);
      case 'text':
        return stripOf([text(row.text, 0, width, { color: 'muted' })], PANEL.gap);
      case 'field':
        return stripOf([
          text(row.name, 0, width * 0.4, { color: 'muted' }),
          text(row.value, width * 0.42, width * 0.58, {}),
        ]);
      case 'buttons': {
        const isCrowded = row.actions.length > 3;
        const area = { x: 0, y: 0, width, height: isCrowded ? TALL_BUTTON : TARGET + 12 };
        return stripOf(buttonRow(area, row.actions, isCrowded ? { align: 'stacked' } : {}), PANEL.gap * 1.5);
      }
      case 'choice':
        return [
          stripOf([text(row.label, 0, width, { color: 'muted' })]),
          stripOf(buttonRow({ x: 0, y: 0, width, height: TARGET }, row.actions), PANEL.gap * 1.5),
        ];
      case 'list':
        return row.items.map((item) => ({
          height: TARGET,
          key: item.key,
          widgets: () => itemWidgets(item, row.isTree, width, wrap),
        }));
      case 'entry':
        // The keyboard takes the whole panel.
        return [];
    }
  });
}

function itemWidgets(item: ListItem, isTree: boolean, width: number, wrap: Wrap): Widget[] {
  const { branch, actions } = item;
  const box = (x: number, room: number) => ({ x, y: 2, width: room, height: TARGET - 4 });
  const left = Math.min(item.depth ?? 0, 8) * INDENT + (isTree ? 72 : 0);
  const right = width - actions.length * TARGET;
  const label = [item.label, item.detail].filter(Boolean).join('  ·  ');
  const name: Widget = {
    ...box(left, right - left),
    fill: item.isSelected ? 'accentSoft' : undefined,
    icon: item.icon,
    swatch: item.swatch,
    lines: wrap(label, right - left - (item.icon ? 72 : 12), FONT.body, 1),
    isDimmed: item.isDimmed,
    action: { label: item.label, run: () => item.choose(false) },
  };
  const buttons = actions.map((action, i): Widget => {
    return {
      ...box(right + i * TARGET, TARGET),
      icon: action.icon,
      color: 'muted',
      align: 'centre',
      isDimmed: action.unavailable !== undefined,
      action,
    };
  });
  if (!branch) return [name, ...buttons];
  const toggle = {
    label: `${branch.isOpen ? 'Collapse' : 'Expand'} ${item.label}`,
    run: () => branch.toggle(),
  };
  return [
    {
      ...box(left - 72, 72),
      icon: branch.isOpen ? ICONS.down : ICONS.closed,
      align: 'centre',
      action: toggle,
    },
    name,
    ...buttons,
  ];
}
