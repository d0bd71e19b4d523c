import { X509Certificate } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { generate } from 'selfsigned';
import { DAY } from '../durations';
import type { TlsCredentials } from '../settings';
import { makeFolder, unlessMissing, writeDurably } from '../storage/disk';
import { lanAddresses, localHostnames, SELF_SIGNED_NAME } from './host-names';

/** Apple's systems accept no certificate that lasts over 825 days. */
const LIFETIME = 800 * DAY;
const RENEWAL_MARGIN = 7 * DAY;

/** X.509's numbers for the types of a subject's alternative names. */
const DNS_NAME = 2 as const;
const IP_ADDRESS = 7 as const;

/** The certificate is stored until it runs out, so that a browser that has accepted it once does not ask again. */
export async function selfSignedCertificate(dataFolder: string): Promise<TlsCredentials> {
  const path = join(dataFolder, 'certificate.pem');
  let pem = await unlessMissing(readFile(path, 'utf8'));
  if (!pem || !isUsable(pem)) {
    pem = await generatePem();
    await makeFolder(dataFolder);
    await writeDurably(path, pem);
  }
  return { cert: pem, key: pem };
}

/** Makes a certificate and its private key, in one text. */
async function generatePem(): Promise<string> {
  const altNames = [
    ...['localhost', ...localHostnames()].map((value) => ({ type: DNS_NAME, value })),
    ...['127.0.0.1', ...lanAddresses()].map((ip) => ({ type: IP_ADDRESS, ip })),
  ];
  const generated = await generate([{ name: 'commonName', value: SELF_SIGNED_NAME }], {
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
  return `${generated.cert.trim()}\n${generated.private.trim()}\n`;
}

function isUsable(pem: string): boolean {
  if (!pem.includes('PRIVATE KEY')) return false;
  try {
    return Date.parse(new X509Certificate(pem).validTo) > Date.now() + RENEWAL_MARGIN;
  } catch {
    return false;
  }
}
