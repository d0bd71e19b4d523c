// The whole of what the library promises. It imports nothing, since it ships as the package's types.

/** Points are in project coordinates: metres, Z up. */
export type Point = readonly [x: number, y: number, z: number];
export type Value = null | string | number | boolean | { readonly ref: number } | readonly Value[];

/** A record of the file, or an element that the review has added. */
export interface Entity {
  /** Its record's number. Undefined for a copy or a proposal. */
  readonly id: number | undefined;
  readonly className: string;
  readonly globalId: string | undefined;
  /** As the review has it. */
  readonly name: string | undefined;
  /** By their IFC names, as the file has them and in its units. */
  readonly attributes: Readonly<Record<string, Value>>;
}

/** By set, and then by name. Numbers are in the file's units. */
export type PropertySets = Record<string, Record<string, string | number | boolean>>;

export interface Mesh {
  /** Three numbers a vertex, in metres. */
  readonly positions: ArrayLike<number>;
  /** Three a triangle. Their winding means nothing. */
  readonly indices: ArrayLike<number>;
}

type Ids = readonly string[];

/** The manual lists every command with its fields. */
export type Command =
  | { type: 'move' | 'duplicate'; ids: Ids; by: Point; newIds?: Ids }
  | { type: 'rotate'; ids: Ids; about: Point | 'origins'; axis: Point; degrees: number; by?: Point }
  | { type: 'delete' | 'lock' | 'unlock' | 'hide' | 'show'; ids: Ids }
  | { type: 'rename'; ids: Ids; name: string }
  | { type: 'set-property'; ids: Ids; set: string; name: string; value: string | number | boolean }
  | { type: 'note'; at: Point; text: string; on?: string | null }
  | { type: OtherCommand; [field: string]: unknown };

type OtherCommand =
  | ('scale' | 'mirror' | 'propose' | 'reshape' | 'paint' | 'isolate' | 'show-all' | 'tint' | 'remove')
  | ('measure' | 'sketch' | 'move-point' | 'edit-note' | 'section' | 'section-box')
  | ('issue' | 'edit-issue' | 'comment' | 'save-view' | 'restore-view' | 'tour')
  | ('drawing' | 'viewport' | 'sheet' | 'annotation' | 'style' | 'block');

/** One file with its review. What the review has deleted is not found. */
export interface Model {
  readonly fileName: string;
  readonly schema: string;
  readonly metresPerUnit: number;
  readonly warnings: readonly string[];
  byId(id: number): Promise<Entity | undefined>;
  byGlobalId(globalId: string): Promise<Entity | undefined>;
  /** With its subtypes, unless `exactly` is set. */
  byClass(className: string, options?: { readonly exactly?: boolean }): Promise<Entity[]>;
  /** What it points at in the file, and what points at it. */
  referencesFrom(entity: Entity): Promise<Entity[]>;
  referencesTo(entity: Entity): Promise<Entity[]>;
  propertiesOf(entity: Entity): Promise<PropertySets>;
  /** In project coordinates, as the review has it. */
  meshOf(entity: Entity): Promise<Mesh | undefined>;
  /** One undo step. Throws, and changes nothing, if it is refused. Gives the ids of the records that it wrote. */
  run(command: Command): string[];
  /** All that is run within it is one undo step. If it throws, nothing of it stays. It may not wait. */
  transaction<Result>(work: () => Result): Result;
  export(format: 'ifc' | 'ifczip' | 'ifcx' | 'ifcjson' | 'glb'): Promise<Uint8Array>;
}

/** Elements are named by GlobalId. */
export interface Viewer {
  selection(): string[];
  select(ids: Ids): void;
  /** Gives a highlight style its elements. */
  highlight(style: string, ids: Ids): void;
  goTo(ids: Ids): void;
}

export type PluginRow =
  | { readonly text: string }
  /** A length that the person can type, in their own units. */
  | { readonly label: string; readonly metres: number; change(metres: number): unknown }
  | { readonly button: string; press(): unknown }
  | {
      readonly label: string;
      readonly items: readonly { readonly label: string; readonly detail?: string; choose(): unknown }[];
    };

export interface PluginTool {
  readonly label: string;
  readonly hint: string;
  click?(hit: { readonly globalId: string; readonly point: Point } | undefined): unknown;
  /** Arrows. A drag previews the command for its distance, with snapping and typed values, and then runs it. */
  handles?(): readonly { readonly at: Point; readonly along: Point; commandFor(metres: number): Command }[];
}

/** Any function may return a promise. One that throws or rejects is reported, and its plugin is switched off. */
export interface Plugin {
  readonly name: string;
  /** There is a viewer only in the page. */
  modelOpened?(model: Model, viewer: Viewer | undefined): unknown;
  batchMeshed?(globalIds: Ids): unknown;
  selectionChanged?(globalIds: Ids): unknown;
  dispose?(): unknown;
  /** Further sets for an element, worked out from those that it has. */
  decodeProperties?(
    entity: Entity,
    sets: PropertySets,
  ): PropertySets | undefined | Promise<PropertySets | undefined>;
  /** By class. A mesh is within the element's own placement, and undefined leaves it the usual one. */
  readonly meshers?: Readonly<
    Record<string, (entity: Entity, model: Model) => PluginMesh | undefined | Promise<PluginMesh | undefined>>
  >;
  /** Colours are `#rrggbb`. */
  readonly highlights?: Readonly<
    Record<string, { readonly color?: string; readonly opacity?: number; readonly outline?: string }>
  >;
  readonly tool?: PluginTool;
  /** Its rows are asked for again after each call into the plugin, and when the review changes. */
  readonly panel?: { readonly title: string; rows(): readonly PluginRow[] };
}

export type PluginMesh = Mesh & { readonly color?: string };

export interface OpenOptions {
  readonly fileName?: string;
  readonly plugins?: readonly Plugin[];
  /** Hears why a plugin was switched off. By default that goes to the console. */
  readonly onProblem?: (text: string) => void;
}

/** A string is a path in Node, and an address in a browser. */
export type OpenModel = (
  source: string | Uint8Array | Blob,
  options?: OpenOptions,
) => Promise<Model & { dispose(): void }>;

export interface MountOptions {
  /** Addresses or files. With none, the viewer starts empty. */
  readonly models?: readonly (string | File)[];
  readonly plugins?: readonly Plugin[];
  /** Where the package's `dist/app` is served, on the page's own origin. By default, beside this script. */
  readonly appUrl?: string;
}

/** Resolves when the models are fully shown. */
export type MountViewer = (
  element: HTMLElement,
  options?: MountOptions,
) => Promise<Viewer & { readonly models: readonly Model[]; dispose(): void }>;
