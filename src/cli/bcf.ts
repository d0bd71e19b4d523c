import { parseArgs } from 'node:util';
import { REVIEW_REGISTRY } from '../features';
import { BCF_VERSIONS, readBcf, writeBcf } from '../features/issues';
import { InputError } from '../ifc/input-error';
import { decodeText } from '../ifc/source/text-file';
import { isZip } from '../ifc/source/unpack';
import type { ReviewRecord } from '../review/records';
import { looksLikeReview, readReviewFile } from '../review/storage/review-file';
import { readSource, withFile, writeOutput } from './files';

const OPTIONS = {
  version: { type: 'string', default: '2.1' },
  output: { type: 'string', short: 'o' },
} as const;

export async function bcf(args: string[]): Promise<void> {
  const { values, positionals } = parseArgs({ args, allowPositionals: true, options: OPTIONS });
  const [path] = positionals;
  if (!path || positionals.length > 1 || !values.output) {
    throw new InputError('usage: sitewalk bcf FILE [--version 2.1|3.0] -o OUT.bcf');
  }
  const version = BCF_VERSIONS.find((known) => parseFloat(known) === Number(values.version));
  if (!version) throw new InputError(`--version takes 2.1 or 3.0, not ${JSON.stringify(values.version)}`);
  const bytes = await withFile(path, async () => {
    const records = await readRecords(path);
    return writeBcf(new Map(records.map((record) => [record.id, record])), version);
  });
  await writeOutput(values.output, bytes, positionals);
}

/** Reads a BCF file or a saved review. */
async function readRecords(path: string): Promise<readonly ReviewRecord[]> {
  const { bytes } = await readSource(path);
  const isReview = !isZip(bytes) && looksLikeReview(decodeText(bytes.subarray(0, 1024)));
  return isReview
    ? readReviewFile(decodeText(bytes), REVIEW_REGISTRY).records
    : readBcf(bytes, REVIEW_REGISTRY);
}
