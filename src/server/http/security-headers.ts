import type { ServerResponse } from 'node:http';
import { tryParseUrl } from './request';

/** An origin of this form cannot smuggle another directive into the policy. */
const PLAIN_ORIGIN = /^https?:\/\/[\w.:[\]-]+$/;

export function setSecurityHeaders(response: ServerResponse, query: URLSearchParams): void {
  response.setHeader('X-Content-Type-Options', 'nosniff');
  response.setHeader('Referrer-Policy', 'same-origin');
  response.setHeader('Content-Security-Policy', contentSecurityPolicy(query));
  response.setHeader('Cross-Origin-Resource-Policy', 'same-origin');
}

/** The page may reach its own server, and the servers of the models that its address names. */
function contentSecurityPolicy(query: URLSearchParams): string {
  const modelOrigins = query
    .getAll('model')
    .map((address) => tryParseUrl(address)?.origin ?? '')
    .filter((origin) => PLAIN_ORIGIN.test(origin));
  return [
    "default-src 'none'",
    "script-src 'self' 'wasm-unsafe-eval'",
    "worker-src 'self'",
    "style-src 'self'",
    "font-src 'self'",
    "manifest-src 'self'",
    "img-src 'self' data: blob:",
    ["connect-src 'self' data: blob:", ...modelOrigins].join(' '),
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'self'",
  ].join('; ');
}
