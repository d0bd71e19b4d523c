import type { ReadonlySignal, Signal } from '@preact/signals-core';
import type { Vec2 } from '../geometry/math/vector';
import type { Picture } from '../interaction/picture';
import type { Icon } from './icons';

export interface Action {
  readonly label: string;
  readonly icon?: Icon;
  /** The desktop key that does the same, as it is shown. */
  readonly shortcut?: string | undefined;
  /** Set for a button that stays pressed. */
  readonly isOn?: boolean;
  /** Why it cannot be used now. */
  readonly unavailable?: string | undefined;
  run(): void;
}

export interface ListItem {
  readonly key: string;
  readonly label: string;
  readonly detail?: string | undefined;
  /** A second line, which is shown in a list that has `hasNotes` set. */
  readonly note?: string;
  readonly icon?: Icon | undefined;
  /** A colour that the icon is drawn in. */
  readonly swatch?: string | undefined;
  readonly depth?: number;
  /** Set for an item that has others under it. */
  readonly branch?: { readonly isOpen: boolean; toggle(): void } | undefined;
  readonly isSelected?: boolean;
  readonly isDimmed?: boolean;
  readonly actions: readonly Action[];
  /** @param adds whether the person wants to keep what is selected already */
  choose(adds: boolean): void;
}

/** A text that takes effect when it is submitted. */
export interface EntryRow {
  readonly kind: 'entry';
  readonly label: string;
  readonly value: string;
  readonly longest: number;
  readonly keys: 'line' | 'lines' | 'number';
  readonly example?: string | undefined;
  readonly picture?: Picture | undefined;
  /** What is wrong with the text so far. */
  readonly problem?: string | undefined;
  readonly submit: Action;
  readonly cancel: Action;
  write(text: string): void;
}

export interface ListRow {
  readonly kind: 'list';
  readonly label: string;
  readonly isTree: boolean;
  readonly hasNotes?: boolean;
  readonly items: readonly ListItem[];
  /** The key of the item that should be scrolled into view. */
  readonly focus?: string | undefined;
}

/** Its rows are made only as they come into view. */
export interface TableRow {
  readonly kind: 'table';
  readonly label: string;
  readonly columns: readonly {
    readonly sort: Action;
    readonly order?: 'ascending' | 'descending' | undefined;
  }[];
  readonly count: number;
  rowAt(
    index: number,
  ): Pick<ListItem, 'key' | 'isSelected' | 'isDimmed' | 'choose'> & { readonly cells: readonly string[] };
}

/** A text that takes effect as it is typed. */
export interface SearchRow {
  readonly kind: 'search';
  readonly label: string;
  readonly value: string;
  readonly example: string;
  write(text: string): void;
}

export const PLAN_SIZE: Vec2 = [1000, 600];

/** One outline of a small plan, as an SVG path, with the least and the greatest y that it reaches. */
export interface PlanOutline {
  readonly path: string;
  readonly isSolid: boolean;
  readonly top: number;
  readonly bottom: number;
}

/** Joins outlines into one SVG path for each of the two ways to draw them. */
export function planPaths(outlines: readonly PlanOutline[]): { solid: string; faint: string } {
  const paths = { solid: '', faint: '' };
  for (const { path, isSolid } of outlines) paths[isSolid ? 'solid' : 'faint'] += path;
  return paths;
}

/** A small plan. Its points count from the top left of `PLAN_SIZE`. */
export interface PlanRow {
  readonly kind: 'plan';
  readonly label: string;
  readonly outlines: readonly PlanOutline[];
  /** Gives the person's position. It is read separately, since it changes with every movement. */
  here(): { readonly at: Vec2; readonly heading: number };
  choose(at: Vec2): void;
}

export type Illustration = Picture | { readonly format: 'svg+xml'; readonly data: string };

export type Row =
  | { readonly kind: 'title' | 'heading'; readonly text: string; readonly detail?: string | undefined }
  | { readonly kind: 'text'; readonly text: string; readonly isWarning?: boolean }
  | {
      readonly kind: 'field';
      readonly name: string;
      readonly value: string;
      readonly edit?: Action | undefined;
    }
  | { readonly kind: 'buttons'; readonly label: string; readonly actions: readonly Action[] }
  /** The page folds a menu's choices away. The headset does so only with `isFolded`, since it costs a press. */
  | {
      readonly kind: 'choice' | 'menu';
      readonly label: string;
      readonly actions: readonly Action[];
      readonly isFolded?: boolean;
    }
  | {
      readonly kind: 'picture';
      readonly label: string;
      readonly picture: Illustration;
      readonly action?: Action;
    }
  /** An address for the person to copy. */
  | { readonly kind: 'link'; readonly label: string; readonly url: string }
  | PlanRow
  | EntryRow
  | SearchRow
  | ListRow
  | TableRow;

/** What a panel holds and does. The page and the headset both render it, and follow the signals that it reads. */
export interface Panel {
  readonly title: string;
  readonly icon: Icon;
  /** Changes when the panel has something that the person will want to see. */
  readonly attention?: ReadonlySignal<unknown>;
  rows(): readonly Row[];
}

/** Makes one action for each value that a setting can have. */
export function choiceActions<Value>(
  setting: Pick<Signal<Value>, 'value'>,
  choices: readonly (readonly [value: NoInfer<Value>, label: string])[],
  choose = (value: Value): void => {
    setting.value = value;
  },
): Action[] {
  return choices.map(([value, label]) => ({
    label,
    isOn: setting.value === value,
    run: () => choose(value),
  }));
}

export const toggleAction = (setting: Signal<boolean>, button: Omit<Action, 'run'>): Action => ({
  ...button,
  isOn: setting.value,
  run: () => {
    setting.value = !setting.value;
  },
});

export const actionsIn = (rows: readonly Row[]): Action[] =>
  rows.flatMap((row) => ('actions' in row ? row.actions : []));

export const dataUrlOf = ({ format, data }: Illustration): string =>
  `data:image/${format === 'jpg' ? 'jpeg' : format};base64,${data}`;
