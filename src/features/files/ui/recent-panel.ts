import { ICONS } from '../../../ui/icons';
import type { ListItem, Panel, Row } from '../../../ui/panel';
import type { ModelLibrary, RecentFile } from './model-library';

export function recentPanel(library: ModelLibrary): Panel {
  return {
    title: 'Recent',
    icon: ICONS.recent,
    rows: () => [{ kind: 'heading', text: 'Recent models' }, listRow(library)],
  };
}

function listRow(library: ModelLibrary): Row {
  const items = library.recent.value.map((file) => fileItem(library, file));
  if (items.length === 0) return { kind: 'text', text: 'Models that you open are listed here.' };
  return { kind: 'list', label: 'Recent models', isTree: false, items };
}

function fileItem(library: ModelLibrary, file: RecentFile): ListItem {
  return {
    key: file.key,
    label: file.name,
    detail: formatFileSize(file.size),
    icon: ICONS.file,
    choose: () => library.openRecent(file, false),
    actions: [
      { label: 'Add to the open models', icon: ICONS.add, run: () => library.openRecent(file, true) },
      { label: 'Remove from this list', icon: ICONS.remove, run: () => library.forgetRecent(file) },
    ],
  };
}

const formatFileSize = (bytes: number) =>
  bytes < 1e6 ? `${Math.ceil(bytes / 1e3)} kB` : `${(bytes / 1e6).toFixed(1)} MB`;
