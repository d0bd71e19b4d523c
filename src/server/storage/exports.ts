import { stat } from 'node:fs/promises';
import { join } from 'node:path';
import { Refusal } from '../http/http';
import { namesIn, randomHex, writeDurably } from './disk';

const MOST_FILES = 500;
/** What Sitewalk exports. A guest could otherwise leave a program on the host's computer. */
const ENDINGS = /\.(ifc|ifczip|ifcx|ifcjson|bcf|pdf|dxf|svg|sitewalk|glb|csv|png|zip)$/;

/** Keeps a file that was exported in a headset, and returns its path. @param most what the folder may hold, in bytes */
export async function keepExport(
  folder: string,
  fileName: string,
  most: number,
  content: (room: number) => AsyncIterable<Uint8Array>,
): Promise<string> {
  if (!ENDINGS.test(fileName)) throw new Refusal(415, 'that is no kind of file that Sitewalk exports');
  const names = await namesIn(folder);
  if (names.length >= MOST_FILES) throw new Refusal(413, `the host has ${MOST_FILES} exports already`);
  const sizes = await Promise.all(names.map(async (name) => (await stat(join(folder, name))).size));
  const time = new Date().toISOString().replace(/[-:]|\..*/g, '');
  const path = join(
    folder,
    `${time}-${randomHex(2)}-${fileName.replace(/[^\p{L}\p{N} ._-]/gu, '_').slice(-70)}`,
  );
  await writeDurably(
    path,
    content(
      Math.max(
        0,
        sizes.reduce((left, size) => left - size, most),
      ),
    ),
  );
  return path;
}
