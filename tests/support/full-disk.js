// Preloaded into a server. While the file that FULL_DISK names exists, a write gets half way and then fails.
import { existsSync } from 'node:fs';
import fs from 'node:fs/promises';

const { writeFile } = fs;
fs.writeFile = async (file, content, ...rest) => {
  if (!existsSync(process.env.FULL_DISK)) return writeFile(file, content, ...rest);
  if (content.slice) await writeFile(file, content.slice(0, content.length >> 1), ...rest);
  throw Object.assign(new Error('no space left on device'), { code: 'ENOSPC' });
};
