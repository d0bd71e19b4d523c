const MEGABYTE = 1e6;

/** Each has a flag of the same name. `unit` turns the flag's number into bytes, milliseconds or a count. */
export const LIMITS = {
  'max-model': { usual: 1100, unit: MEGABYTE },
  'max-room': { usual: 200, unit: MEGABYTE },
  'max-message': { usual: 64, unit: MEGABYTE },
  'max-exports': { usual: 2000, unit: MEGABYTE },
  'max-people': { usual: 100, unit: 1 },
  'code-minutes': { usual: 30, unit: 60_000 },
  'keep-days': { usual: 90, unit: 86_400_000 },
} as const;

export type Limits = Readonly<Record<keyof typeof LIMITS, number>>;

export interface ServerSettings {
  readonly appFolder: string;
  readonly dataFolder: string;
  /** The models that the page opens with. */
  readonly modelPaths: readonly string[];
  readonly pluginPaths: readonly string[];
  readonly port: number;
  /** Whether it listens on every network, and not only on loopback. */
  readonly isOnLan: boolean;
  /** In PEM. Without it the server speaks plain HTTP. */
  readonly tls?: { readonly cert: string; readonly key: string } | undefined;
  /** The address that people use, where a proxy stands in front. */
  readonly proxy?: URL | undefined;
  readonly redis?: string | undefined;
  readonly limits: Limits;
  /** Tells whoever runs the server. */
  readonly say: (text: string) => void;
}

export const megabytes = (bytes: number): string => `${Number((bytes / MEGABYTE).toPrecision(3))} MB`;
