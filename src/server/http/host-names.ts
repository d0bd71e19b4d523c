import { X509Certificate } from 'node:crypto';
import { hostname, networkInterfaces } from 'node:os';
import type { TlsCredentials } from '../settings';

/** The common name on the certificate that the server signs for itself. */
export const SELF_SIGNED_NAME = 'Sitewalk';

function rankOf(address: string): number {
  if (address.startsWith('192.168.')) return 0;
  if (address.startsWith('10.')) return 1;
  return 2;
}

/** Lists this computer's IPv4 addresses. Those that homes and offices use come first. */
export function lanAddresses(): string[] {
  return Object.values(networkInterfaces())
    .flatMap((entries = []) => entries.filter(({ family, internal }) => family === 'IPv4' && !internal))
    .map(({ address }) => address)
    .sort((a, b) => rankOf(a) - rankOf(b));
}

/** Gives this computer's host name and its mDNS name. */
export function localHostnames(): string[] {
  const name = hostname().toLowerCase();
  return [name, `${name.split('.')[0]}.local`];
}

/** Gives the name on a certificate that somebody else has signed, or else this computer's address. */
export function publicHostname(tls: TlsCredentials | undefined): string {
  const certificate = tls && new X509Certificate(tls.cert);
  if (certificate && certificate.subject !== `CN=${SELF_SIGNED_NAME}`) {
    const dnsName = /DNS:([\w.-]+)(,|$)/.exec(certificate.subjectAltName ?? '')?.[1];
    if (dnsName) return dnsName;
  }
  return lanAddresses()[0] ?? 'localhost';
}
