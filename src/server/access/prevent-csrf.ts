import type { IncomingHttpHeaders } from 'node:http';
import { badRequest } from '../refusal';

/**
 * Apollo's rule, applied in front of the cache: a request must carry something that a browser sends
 * across origins only after a preflight.
 */
export function preventCsrf(headers: IncomingHttpHeaders): void {
  if (isJson(headers['content-type'])) return;
  if (headers['apollo-require-preflight'] || headers['x-apollo-operation-name']) return;
  throw badRequest(
    'This request was blocked as a possible cross-site request forgery (CSRF). ' +
      'Send "Content-Type: application/json", or an "Apollo-Require-Preflight: true" header.',
  );
}

export function isJson(contentType: string | undefined): boolean {
  return contentType === 'application/json' || /^application\/json\s*(;|$)/i.test(contentType ?? '');
}
