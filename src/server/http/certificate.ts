import { X509Certificate } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { generate } from 'selfsigned';
import { makeFolder, unlessMissing, writeDurably } from '../storage/disk';
import { lanAddresses, ownNames } from './access-control';

const DAY = 86_400_000;
/** Apple's systems take none that lasts over 825 days. */
const LIFETIME = 800 * DAY;

/** Kept until it runs out, so that a browser that has accepted it once does not ask again. */
export async function keptCertificate(dataFolder: string): Promise<{ cert: string; key: string }> {
  const path = join(dataFolder, 'certificate.pem');
  let pem = await unlessMissing(readFile(path, 'utf8'));
  if (!pem || !isGood(pem)) {
    const altNames = [
      ...['localhost', ...ownNames()].map((value) => ({ type: 2 as const, value })),
      ...['127.0.0.1', ...lanAddresses()].map((ip) => ({ type: 7 as const, ip })),
    ];
    const made = await generate([{ name: 'commonName', value: 'Sitewalk' }], {
      keyType: 'ec',
      algorithm: 'sha256',
      notBeforeDate: new Date(Date.now() - DAY),
      notAfterDate: new Date(Date.now() + LIFETIME),
      extensions: [
        { name: 'basicConstraints', cA: false },
        { name: 'extKeyUsage', serverAuth: true },
        { name: 'subjectAltName', altNames },
      ],
    });
    await makeFolder(dataFolder);
    await writeDurably(path, (pem = `${made.cert.trim()}\n${made.private.trim()}\n`));
  }
  return { cert: pem, key: pem };
}

function isGood(pem: string): boolean {
  try {
    return pem.includes('PRIVATE KEY') && Date.parse(new X509Certificate(pem).validTo) > Date.now() + 7 * DAY;
  } catch {
    return false;
  }
}
