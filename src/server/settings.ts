import { DAY, MINUTE } from './durations';

const MEGABYTE = 1e6;

/**
 * Each limit has a flag of the same name, whose default is `usual`.
 * `unit` turns the flag's number into bytes, milliseconds or a count.
 */
export const LIMITS = {
  'max-model': { usual: 1100, unit: MEGABYTE },
  'max-room': { usual: 2000, unit: MEGABYTE },
  'max-message': { usual: 64, unit: MEGABYTE },
  'max-exports': { usual: 2000, unit: MEGABYTE },
  'max-people': { usual: 100, unit: 1 },
  'code-minutes': { usual: 30, unit: MINUTE },
  'keep-days': { usual: 90, unit: DAY },
} as const;

/** In bytes, milliseconds or counts. */
export type Limits = Readonly<Record<keyof typeof LIMITS, number>>;

/** A room's records are held in memory, unlike its pictures, so they have a lower limit. */
export const maxRecordBytes = (limits: Limits): number => Math.min(limits['max-room'], 200 * MEGABYTE);

/** Both are in PEM. */
export interface TlsCredentials {
  readonly cert: string;
  readonly key: string;
}

/** Shows a line to whoever runs the server. */
export type ServerLog = (text: string) => void;

export interface ServerSettings {
  readonly appFolder: string;
  readonly dataFolder: string;
  /** The models that the page opens with. */
  readonly modelPaths: readonly string[];
  readonly pluginPaths: readonly string[];
  readonly port: number;
  /** Whether the server listens on every network, and not only on loopback. */
  readonly isOnLan: boolean;
  /** Without these the server speaks plain HTTP. */
  readonly tls?: TlsCredentials | undefined;
  /** The address that people use, where a proxy stands in front. */
  readonly proxy?: URL | undefined;
  readonly redis?: string | undefined;
  readonly limits: Limits;
  readonly log: ServerLog;
}

export const formatMegabytes = (bytes: number): string => `${Number((bytes / MEGABYTE).toPrecision(3))} MB`;
