import { X509Certificate } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import { isIP } from 'node:net';
import { HttpError } from '../http-error';
import { isSameSecret } from '../secrets';
import type { ServerSettings } from '../settings';
import { localHostnames } from './host-names';
import { bearerTokenOf, tryParseUrl } from './request';

export const OWNER_COOKIE = 'sitewalk-owner';
const OWNER_COOKIE_PATTERN = new RegExp(`(?:^|; )${OWNER_COOKIE}=([^;]+)`);
const LOOPBACK_NAME = /^(localhost|127\.0\.0\.1|\[::1\])$/;
const LOOPBACK_ADDRESS = /^(::ffff:)?127\.|^::1$/;
const FORWARDING_HEADERS = ['x-forwarded-for', 'x-real-ip', 'forwarded'];

const isIpLiteral = (hostname: string) => isIP(hostname.replace(/^\[|\]$/g, '')) > 0;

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
  checkHostAndOrigin({ headers }: IncomingMessage): void {
    const { proxy, tls } = this.settings;
    const requested = tryParseUrl(`${tls ? 'https' : 'http'}://${headers.host}`);
    if (!this.answersTo(requested?.hostname ?? '')) {
      throw new HttpError(403, 'the server does not answer to that name');
    }
    const { origin } = headers;
    if (origin !== undefined && origin !== requested?.origin && origin !== proxy?.origin) {
      throw new HttpError(403, 'the request comes from another site');
    }
  }

  /** Only the owner reads the models on the command line, uploads, and starts walkthroughs. */
  isOwner(request: IncomingMessage): boolean {
    return this.ownerKey === undefined ? isFromThisComputer(request) : carriesKey(request, this.ownerKey);
  }

  /** Behind a proxy, the client's address is the one that the proxy added last. */
  clientAddressOf({ headers, socket }: IncomingMessage): string {
    if (this.settings.proxy) {
      const hops = String(headers['x-forwarded-for'] ?? '').split(',');
      const lastHop = hops.at(-1)?.trim();
      if (lastHop) return lastHop;
    }
    return socket.remoteAddress ?? '';
  }

  private answersTo(hostname: string): boolean {
    const { isOnLan, proxy } = this.settings;
    if (LOOPBACK_NAME.test(hostname) || hostname === proxy?.hostname) return true;
    if (isOnLan && (isIpLiteral(hostname) || localHostnames().includes(hostname))) return true;
    return hostname !== '' && this.certificate?.checkHost(hostname) !== undefined;
  }
}

function isFromThisComputer({ headers, socket }: IncomingMessage): boolean {
  const isForwarded = FORWARDING_HEADERS.some((name) => name in headers);
  const hostname = tryParseUrl(`http://${headers.host}`)?.hostname ?? '';
  return LOOPBACK_ADDRESS.test(socket.remoteAddress ?? '') && LOOPBACK_NAME.test(hostname) && !isForwarded;
}

function carriesKey(request: IncomingMessage, ownerKey: string): boolean {
  const cookie = OWNER_COOKIE_PATTERN.exec(request.headers.cookie ?? '')?.[1] ?? '';
  return isSameSecret(bearerTokenOf(request), ownerKey) || isSameSecret(cookie, ownerKey);
}
