import type { IncomingHttpHeaders } from 'node:http';
import { HeaderMap } from '@apollo/server';
import type { Principal } from '../access/principal';
import { digest } from './digest';

type Source = 'header' | 'claim';

/** A header or claim by its name, or all of them where the name is null, with a hash of the value. */
export type CallerTrait = [source: Source, name: string | null, hash: string];

/** These name one attempt or one token and never a caller, so an honest retry may change them. */
const changeable: Record<Source, RegExp> = {
  header: new RegExp(
    '^((x-)?(request|correlation)-id|traceparent|tracestate|b3|x-b3-.+|x-datadog-.+|x-amzn-trace-id|' +
      'x-cloud-trace-context|uber-trace-id|sentry-trace|apollo-federation-include-trace|content-length|connection)$',
  ),
  claim: /^(exp|iat|nbf|jti|auth_time|nonce|at_hash|uti|aio|rh|origin_jti)$/,
};

/**
 * Only the application knows who a caller is: its `context` hook or a plugin may go by any header or claim. But it can
 * only go by what it reads. So this notes what is read during a request, also later by a resolver that was handed the
 * headers. Another request comes from the same caller if it agrees in all of that.
 */
export class CallerTraits {
  private readonly read = { header: new Set<string | null>(), claim: new Set<string | null>() };

  constructor(
    private readonly headers: IncomingHttpHeaders,
    private readonly principal: Principal,
  ) {}

  watchedHeaders(): IncomingHttpHeaders {
    return watch(this.headers, this.read.header);
  }

  watchedPrincipal(): Principal {
    return { ...this.principal, claims: watch(this.principal.claims, this.read.claim) };
  }

  /** An empty map, to be filled with the headers that plugins get. */
  watchedHeaderMap(): HeaderMap {
    const map = new HeaderMap();
    for (const method of ['get', 'has', 'keys', 'values', 'entries', 'forEach', Symbol.iterator] as const) {
      const original = map[method] as (...args: unknown[]) => unknown;
      const value = (...args: unknown[]): unknown => {
        this.read.header.add(typeof args[0] === 'string' ? args[0].toLowerCase() : null);
        return original.apply(map, args);
      };
      Object.defineProperty(map, method, { value });
    }
    return map;
  }

  /** What has been read so far. */
  list(): CallerTrait[] {
    return (['header', 'claim'] as const).flatMap((source) =>
      [...this.read[source]].map((name): CallerTrait => [source, name, this.hash(source, name)]),
    );
  }

  /** The first trait of an earlier request in which this one differs. */
  findDifference(earlier: CallerTrait[]): CallerTrait | undefined {
    return earlier.find(([source, name, hash]) => this.hash(source, name) !== hash);
  }

  private hash(source: Source, name: string | null): string {
    return digest([this.headers['idempotency-key'], this.valueOf(source, name)]);
  }

  private valueOf(source: Source, name: string | null): unknown {
    const values = source === 'header' ? this.headers : this.principal.claims;
    if (name === null) {
      const lasting = Object.keys(values).filter((each) => !changeable[source].test(each));
      return Object.fromEntries(lasting.map((each) => [each, this.valueOf(source, each)]));
    }
    if (changeable[source].test(name)) return undefined;
    // A verified token stands for its claims, which a refreshed token repeats.
    const isJwt = source === 'header' && name === 'authorization' && this.principal.kind === 'jwt';
    return isJwt ? this.valueOf('claim', null) : values[name];
  }
}

/** Adds each name that is read from the returned object to `read`, and null when its names are listed. */
function watch<T extends object>(values: T, read: Set<string | null>): T {
  const note = (name: string | symbol | null): unknown => typeof name === 'symbol' || read.add(name);
  return new Proxy(
    { ...values },
    {
      get: (target, name) => (note(name), Reflect.get(target, name)),
      has: (target, name) => (note(name), Reflect.has(target, name)),
      getOwnPropertyDescriptor: (target, name) => (note(name), Reflect.getOwnPropertyDescriptor(target, name)),
      ownKeys: (target) => (note(null), Reflect.ownKeys(target)),
    },
  );
}
