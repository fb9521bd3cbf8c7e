import type { IncomingHttpHeaders } from 'node:http';
import type { OperationRequest } from '../../core/engine/runtime';
import { StemmaError } from '../../core/errors/stemma-error';
import type { Principal } from '../access/principal';
import type { ResolvedRequest } from '../operations/resolved-request';
import { badRequest } from '../refusal';
import type { ServerSettings } from '../settings';
import type { CallerTrait, CallerTraits } from './caller-traits';
import { digest } from './digest';

/**
 * A mutation's Idempotency-Key, bound to its caller so that nobody is given another's response.
 *
 * Only what is certain about the caller goes into `key`, because a request with another `key` is executed, and a retry
 * would then write twice. Whatever might also differ in a retry is compared instead, and a difference is refused.
 */
export function readIdempotency(
  settings: ServerSettings,
  { headers, principal, traits }: { headers: IncomingHttpHeaders; principal: Principal; traits?: CallerTraits },
  scope: string | undefined,
  { query, operationName, variables }: ResolvedRequest,
): OperationRequest['idempotency'] {
  const key = headers['idempotency-key'];
  if (key === undefined) return undefined;
  if (typeof key !== 'string' || !/^[ -~]{1,255}$/.test(key)) {
    throw badRequest('Idempotency-Key must be 1 to 255 printable ASCII characters.');
  }
  // With neither tokens nor a hook, a proxy in front of the server may still tell callers apart by this header.
  const credentials = principal.kind === 'anonymous' && !settings.context ? headers.authorization : undefined;
  const isNamed = settings.cacheScope !== undefined && scope !== undefined;
  return {
    key: digest([principal.kind, principal.subject, scope, key]),
    fingerprint: digest([query, operationName, variables ?? {}, credentials]),
    ...(traits &&
      !isNamed && {
        caller: {
          describe: () => traits.list(),
          check: (earlier: unknown) => checkCaller(settings, traits, earlier as CallerTrait[] | undefined),
        },
      }),
  };
}

function checkCaller(settings: ServerSettings, traits: CallerTraits, earlier: CallerTrait[] | undefined): void {
  // A response without traits was stored by a server that noted none. Without a hook, the key alone names its caller.
  if (!earlier && !settings.context) return;
  const difference = earlier && traits.findDifference(earlier);
  if (earlier && !difference) return;
  const [source, name] = difference ?? [];
  const how = !source ? 'whose caller is not known' : name ? `with another ${name} ${source}` : `with other ${source}s`;
  throw new StemmaError(
    'BAD_USER_INPUT',
    `This Idempotency-Key was already used by a request ${how}, so the server cannot tell whether this is a retry ` +
      'or another caller. Nothing was written now. If it is a retry, the first attempt was carried out; ' +
      'otherwise send a new key.',
  );
}
