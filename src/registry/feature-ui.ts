import type { Tool } from '../interaction/tool';
import type { Overlay } from '../renderer/overlay/overlay';
import type { Role } from '../review/roles';
import type { Icon } from '../ui/icons';
import type { Action, Panel, Row } from '../ui/panel';

export interface ToolButton {
  readonly label: string;
  readonly icon: Icon;
  readonly shortcut?: string;
  /** The least trusted role that may use the tool in a walkthrough. */
  readonly role: Role;
  /** The tool's label and place in the simple interface. Without this, guests do not see it there. */
  readonly simple?: { readonly label: string; readonly order: number };
}

export interface ToolDefinition {
  readonly name: string;
  readonly tool: Tool;
  /** Without a button, the tool is started from a panel. */
  readonly button?: ToolButton;
  /** The name of the panel that the page brings to the front with the tool. */
  readonly panel?: string;
  /** The rows that are shown while the tool is in use. */
  readonly options?: () => readonly Row[];
}

/** The page's groups of tabs: the upper and lower one at the left, and the one at the right. */
export type TabGroup = 'browse' | 'lists' | 'inspect';

/** In each place, a lower `order` comes first. A view that has a place of its own for a panel asks for it by name. */
export interface PanelDefinition {
  readonly name: string;
  readonly panel: Panel;
  readonly tab?: { readonly group: TabGroup; readonly order: number };
  /** Its place in the headset's menu. */
  readonly menuOrder?: number;
  /** Its place in the simple interface, on the page and in the headset. */
  readonly simpleOrder?: number;
}

/** A part of the Export panel. */
export interface ExportSection {
  readonly order: number;
  rows(): readonly Row[];
}

/** What a feature or a plugin adds to the interface. The page and the headset both show all of it. */
export interface FeatureUi {
  readonly tools?: readonly ToolDefinition[];
  readonly panels?: readonly PanelDefinition[];
  /** Actions with keys that work in every tool, by their group in the list of keys. */
  readonly shortcuts?: Partial<Record<'Editing' | 'View', () => readonly Action[]>>;
  readonly exportSection?: ExportSection;
  /** A button under Tables in the Export panel. */
  readonly csvExport?: () => Action;
  readonly overlay?: Partial<Overlay>;
  /** Is called when the review is closed, or the plugin is switched off. */
  dispose?(): void;
}
