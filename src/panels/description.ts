import type { Icon } from './icons';

export interface Action {
  readonly label: string;
  readonly icon?: Icon;
  /** The desktop key that does the same, as it is shown. */
  readonly shortcut?: string;
  /** Set for a button that stays pressed. */
  readonly isOn?: boolean;
  /** Why it cannot be used now. */
  readonly unavailable?: string | undefined;
  run(): void;
}

export interface ListItem {
  readonly key: string;
  readonly label: string;
  readonly detail?: string;
  readonly icon?: Icon | undefined;
  /** A colour that the icon is drawn in. */
  readonly swatch?: string | undefined;
  readonly depth?: number;
  /** Set for an item that has others under it. */
  readonly branch?: { readonly isOpen: boolean; toggle(): void } | undefined;
  readonly isSelected?: boolean;
  readonly isDimmed?: boolean;
  readonly actions: readonly Action[];
  choose(adds: boolean): void;
}

export interface EntryRow {
  readonly kind: 'entry';
  readonly label: string;
  readonly value: string;
  readonly longest: number;
  readonly submit: Action;
  readonly cancel: Action;
  write(text: string): void;
}

export interface ListRow {
  readonly kind: 'list';
  readonly label: string;
  readonly isTree: boolean;
  readonly items: readonly ListItem[];
  /** The key of the item that should be scrolled into view. */
  readonly focus?: string | undefined;
}

export type Row =
  | { readonly kind: 'title' | 'heading'; readonly text: string; readonly detail?: string | undefined }
  | { readonly kind: 'text'; readonly text: string }
  | { readonly kind: 'field'; readonly name: string; readonly value: string }
  | { readonly kind: 'buttons'; readonly label: string; readonly actions: readonly Action[] }
  | { readonly kind: 'choice'; readonly label: string; readonly actions: readonly Action[] }
  | EntryRow
  | ListRow;

/** What a panel holds and does. The page and the headset both render it, and follow the signals that it reads. */
export interface Panel {
  readonly title: string;
  readonly icon: Icon;
  rows(): readonly Row[];
}
