import type { IncomingHttpHeaders } from 'node:http';
import { isIP } from 'node:net';
import { forbidden } from '../refusal';
import { restrictsAccess, type ServerSettings } from '../settings';
import { isLoopback } from './loopback';

/** Throws unless the request's Host and Origin are ones that this server answers to. */
export type CheckSite = (headers: IncomingHttpHeaders) => void;

export function createSiteCheck(settings: ServerSettings): CheckSite {
  let lastGoodHost: string | undefined;
  return ({ host, origin }) => {
    // Browsers always send a Host, so a request without one is no foreign page.
    if (host !== undefined && host !== lastGoodHost) {
      if (!acceptsHost(settings, host)) {
        throw forbidden('This server does not answer to that Host header. Name the host with --allowed-host.');
      }
      lastGoodHost = host;
    }
    if (origin !== undefined && !acceptsOrigin(settings, origin, host)) {
      throw forbidden('Pages of that origin may not use this server. Name the origin with --cors-origin.');
    }
  };
}

/** Stops DNS rebinding, where a foreign page points its own domain at this server to pass as the same origin. */
function acceptsHost(settings: ServerSettings, host: string): boolean {
  const name = host.replace(/:\d*$/, '').toLowerCase();
  if (isLoopback(name) || settings.allowedHosts.includes(name)) return true;
  if (isLoopback(settings.host) || settings.allowedHosts.length > 0) return false;
  // A rebound page has no token, and nobody can register an address or a dotless name such as a container's.
  return restrictsAccess(settings) || isIP(name.replace(/^\[|\]$/g, '')) !== 0 || !name.includes('.');
}

function acceptsOrigin(settings: ServerSettings, origin: string, host: string | undefined): boolean {
  if (settings.corsOrigins.includes(origin) || settings.corsOrigins.includes('*')) return true;
  if (!/^https?:\/\//.test(origin) || !URL.canParse(origin)) return false;
  const url = new URL(origin);
  return url.host === host?.toLowerCase() || isLoopback(url.hostname);
}
