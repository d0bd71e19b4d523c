import { LONGEST_NOTE } from '../../../review/values';
import { ICONS } from '../../../ui/icons';
import { choiceActions, type Row } from '../../../ui/panel';
import { INK_COLORS } from '../sketch';
import type { NoteTool } from './note-tool';
import { SKETCH_MODES, type SketchTool } from './sketch-tool';

export function noteRows(note: NoteTool): Row[] {
  const draft = note.draft.value;
  if (!draft) return [];
  return [
    {
      kind: 'entry',
      keys: 'lines',
      label: 'Note text',
      value: draft.text,
      longest: LONGEST_NOTE,
      write: (text) => note.write(text),
      submit: {
        label: 'Pin note',
        icon: ICONS.confirm,
        unavailable: draft.text.trim() ? undefined : 'Write the note first.',
        run: () => note.pin(),
      },
      cancel: { label: 'Cancel', icon: ICONS.close, run: () => note.escape() },
    },
  ];
}

export function sketchRows(tool: SketchTool): Row[] {
  const modes = choiceActions(
    tool.mode,
    SKETCH_MODES.map(({ name, label }) => [name, label]),
  );
  const inks = choiceActions(
    tool.color,
    Object.entries(INK_COLORS).map(([name, color]) => [color, name]),
  );
  return [
    { kind: 'choice', label: 'Draw', actions: modes },
    { kind: 'menu', label: 'Ink', actions: inks },
  ];
}
