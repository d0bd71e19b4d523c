import { joinBytes } from '../bytes';
import { RecordWriter } from '../step/record-writer';
import type { StepFile, StepRecord } from '../step/step-file';
import { formatValue, type StepValue } from '../step/values';

const [LINE_FEED, CARRIAGE_RETURN] = [10, 13];

/** Changes to a file: replaced attributes and new records. Every other byte comes out as it went in. */
export class Patch {
  readonly records: RecordWriter;
  private readonly splices = new Map<number, { end: number; text: string }>();

  constructor(readonly step: StepFile) {
    this.records = new RecordWriter(step.highestId + 1);
  }

  setAttribute(record: StepRecord, position: number, value: StepValue): void {
    const span = record.spans[position];
    if (!span) throw new RangeError(`record #${record.id} has too few attributes to be changed`);
    this.splices.set(span[0], { end: span[1], text: formatValue(value) });
  }

  /** Puts another entity under a record's number. */
  replace(record: StepRecord, type: string, ...values: StepValue[]): void {
    this.splices.set(record.start, { end: record.end, text: type.toUpperCase() + formatValue(values) });
  }

  toBytes(): Uint8Array<ArrayBuffer> {
    const { bytes, dataEnd } = this.step;
    const lineEnd = lineEndOf(bytes);
    const added = { end: dataEnd, text: this.records.lines.map((line) => line + lineEnd).join('') };
    const encoder = new TextEncoder();
    const pieces: Uint8Array[] = [];
    let copied = 0;
    for (const [start, { end, text }] of [...this.splices, [dataEnd, added] as const].sort(
      ([a], [b]) => a - b,
    )) {
      pieces.push(bytes.subarray(copied, start), encoder.encode(text));
      copied = end;
    }
    pieces.push(bytes.subarray(copied));
    return joinBytes(pieces);
  }
}

function lineEndOf(bytes: Uint8Array): string {
  const at = bytes.findIndex((byte) => byte === LINE_FEED || byte === CARRIAGE_RETURN);
  if (bytes[at] !== CARRIAGE_RETURN) return '\n';
  return bytes[at + 1] === LINE_FEED ? '\r\n' : '\r';
}
