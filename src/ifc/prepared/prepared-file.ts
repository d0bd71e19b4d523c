import { deflateSync, inflateSync } from 'fflate';
import { joinBytes } from '../bytes';
import type { Outline } from '../outline';
import { fingerprint } from '../source/fingerprint';
import type { PreparedBatch } from './batch';
import { BlockReader, canEncode, encodeBatch, encodeBlock, PREPARED_FORMAT } from './batch-codec';
import type { LoadReport, PreparedModel } from './prepared-model';

const HASH_LENGTH = 64;

const signatureFor = (sourceSha256: string) => `SITEWALK-PREPARED ${PREPARED_FORMAT} ${sourceSha256} `;
const encodeText = (text: string) => new TextEncoder().encode(text);

function jsonBlock(value: unknown): Uint8Array[] {
  const text = encodeText(JSON.stringify(value));
  return encodeBlock(text.length, deflateSync(text, { level: 1 }));
}

/** Builds the cache file that lets a model open again without meshing. docs/formats.md describes it. */
export class PreparedFileWriter {
  private readonly blocks: Uint8Array[] = [];
  private batchCount = 0;
  private isEncodable = true;

  async add(batch: PreparedBatch): Promise<void> {
    this.isEncodable &&= canEncode(batch);
    this.blocks.push(...(await encodeBatch(batch)));
    this.batchCount++;
  }

  /** Returns undefined if the model should not be cached. */
  async finish(
    sourceSha256: string,
    outline: Outline,
    report: LoadReport,
  ): Promise<Uint8Array<ArrayBuffer>[] | undefined> {
    // Another try may well mesh what a crash or a stall left out.
    if (!this.isEncodable || (report.failures > 0 && report.leftOver.length > 0)) return undefined;
    const content = joinBytes([
      ...jsonBlock({ outline, report, batchCount: this.batchCount }),
      ...this.blocks,
    ]);
    return [encodeText(`${signatureFor(sourceSha256)}${await fingerprint(content)}\n`), content];
  }
}

/** Returns undefined if the file is damaged, of another format, or made from another source. */
export async function readPreparedFile(
  bytes: Uint8Array<ArrayBuffer>,
  sourceSha256: string,
): Promise<PreparedModel | undefined> {
  const signature = signatureFor(sourceSha256);
  const content = bytes.subarray(signature.length + HASH_LENGTH + 1);
  const firstLine = new TextDecoder().decode(bytes.subarray(0, signature.length + HASH_LENGTH));
  if (firstLine !== signature + (await fingerprint(content))) return undefined;

  const reader = new BlockReader(content);
  const { target, stored } = reader.nextBlock();
  const json = new TextDecoder().decode(inflateSync(stored, { out: target }));
  const { outline, report, batchCount } = JSON.parse(json) as {
    outline: Outline;
    report: LoadReport;
    batchCount: number;
  };

  async function* batches(): PreparedModel['batches'] {
    for (let i = 0; i < batchCount; i++) yield await reader.nextBatch();
    return report;
  }
  return { outline, batches: batches() };
}
