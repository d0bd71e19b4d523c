import { X509Certificate } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import { isIP } from 'node:net';
import { hostname, networkInterfaces } from 'node:os';
import type { ServerSettings } from '../settings';
import { isSameSecret } from '../storage/disk';
import { bearerOf, Refusal } from './http';

const LOOPBACK_NAME = /^(localhost|127\.0\.0\.1|\[::1\])$/;
const LOOPBACK_ADDRESS = /^(::ffff:)?127\.|^::1$/;
export const OWNER_COOKIE = 'sitewalk-owner';

/** This computer's addresses on its networks, those that a home or an office uses first. */
export function lanAddresses(): string[] {
  const rank = (address: string) => (address.startsWith('192.168.') ? 0 : address.startsWith('10.') ? 1 : 2);
  return Object.values(networkInterfaces())
    .flatMap((entries = []) => entries.filter(({ family, internal }) => family === 'IPv4' && !internal))
    .map(({ address }) => address)
    .sort((a, b) => rank(a) - rank(b));
}

export const ownNames = (): string[] => [
  hostname().toLowerCase(),
  `${hostname().toLowerCase().split('.')[0]}.local`,
];

const urlOf = (text: string): URL | undefined => (URL.canParse(text) ? new URL(text) : undefined);

/** Decides whom the server answers at all, and who its owner is. */
export class AccessControl {
  private readonly certificate: X509Certificate | undefined;

  /** @param ownerKey is needed behind a proxy, where every request seems to come from this computer */
  constructor(
    private readonly settings: ServerSettings,
    private readonly ownerKey: string | undefined,
  ) {
    this.certificate = settings.tls && new X509Certificate(settings.tls.cert);
  }

  /** Another site could point a name of its own at this address, or have a visitor's browser call it. */
  check({ headers }: IncomingMessage): void {
    const { isOnLan, proxy, tls } = this.settings;
    const own = urlOf(`${tls ? 'https' : 'http'}://${headers.host}`);
    const name = own?.hostname ?? '';
    const isKnown =
      LOOPBACK_NAME.test(name) ||
      name === proxy?.hostname ||
      (isOnLan && (isIP(name.replace(/^\[|\]$/g, '')) > 0 || ownNames().includes(name))) ||
      (name !== '' && this.certificate?.checkHost(name) !== undefined);
    if (!isKnown) throw new Refusal(403, 'the server does not answer to that name');
    if (headers.origin !== undefined && headers.origin !== own?.origin && headers.origin !== proxy?.origin)
      throw new Refusal(403, 'the request comes from another site');
  }

  /** Only the owner reads the models on the command line, uploads, and starts walkthroughs. */
  isOwner(request: IncomingMessage): boolean {
    const { headers, socket } = request;
    if (this.ownerKey !== undefined) {
      const cookie = new RegExp(`(?:^|; )${OWNER_COOKIE}=([^;]+)`).exec(headers.cookie ?? '')?.[1];
      return [bearerOf(request), cookie ?? ''].some((given) => isSameSecret(given, this.ownerKey!));
    }
    const isForwarded = ['x-forwarded-for', 'x-real-ip', 'forwarded'].some((name) => name in headers);
    const name = urlOf(`http://${headers.host}`)?.hostname ?? '';
    return LOOPBACK_ADDRESS.test(socket.remoteAddress ?? '') && LOOPBACK_NAME.test(name) && !isForwarded;
  }

  /** Behind a proxy, the address that the proxy added last. */
  addressOf({ headers, socket }: IncomingMessage): string {
    const forwarded =
      this.settings.proxy &&
      String(headers['x-forwarded-for'] ?? '')
        .split(',')
        .at(-1)!
        .trim();
    return forwarded || (socket.remoteAddress ?? '');
  }
}

/** The page may reach its own server, and those of the models that its address names. */
export function securityPolicy(query: URLSearchParams): string {
  const origins = query.getAll('model').flatMap((address) => {
    const origin = urlOf(address)?.origin ?? '';
    return /^https?:\/\/[\w.:[\]-]+$/.test(origin) ? origin : [];
  });
  return [
    "default-src 'none'",
    "script-src 'self' 'wasm-unsafe-eval'",
    "worker-src 'self'",
    "style-src 'self'",
    "font-src 'self'",
    "manifest-src 'self'",
    "img-src 'self' data: blob:",
    ["connect-src 'self' data: blob:", ...origins].join(' '),
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'self'",
  ].join('; ');
}
