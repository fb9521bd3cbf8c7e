import type { InMemoryCache } from '@apollo/client';
import type { DocumentNode, ValueNode } from 'graphql';

/** How many moments keep their results. A query of one that was dropped is fetched again. */
const MOMENTS_KEPT = 50;

const separated = new WeakSet<InMemoryCache>();

type Variables = Record<string, unknown> | undefined;
type CacheMethod = (options: { query: DocumentNode; variables?: Variables }) => unknown;

/**
 * Gives each moment of `@asOf` a cache of its own inside this one. A past record has the id of the present one, so
 * in one normalized cache each would overwrite the other.
 *
 * @example
 * ```ts
 * import { InMemoryCache } from '@apollo/client';
 * import { possibleTypes, separatePast, typePolicies } from 'stemma-graphql/client';
 *
 * const cache = separatePast(new InMemoryCache({ typePolicies, possibleTypes }));
 * ```
 */
export function separatePast<Cache extends InMemoryCache>(cache: Cache): Cache {
  if (separated.has(cache)) return cache;
  separated.add(cache);
  const moments = new Map<string, InMemoryCache>();
  const cacheAt = (moment: string): InMemoryCache => {
    const own = moments.get(moment) ?? emptyLike(cache);
    // A Map keeps the order of insertion, so its first moment is the one that was used longest ago.
    moments.delete(moment);
    moments.set(moment, own);
    if (moments.size > MOMENTS_KEPT) moments.delete(moments.keys().next().value!);
    return own;
  };

  for (const name of ['read', 'write', 'diff', 'watch'] as const) {
    const present = cache[name].bind(cache) as CacheMethod;
    const routed: CacheMethod = (options) => {
      const moment = momentOf(options.query, options.variables);
      return moment === undefined ? present(options) : (cacheAt(moment)[name] as CacheMethod)(options);
    };
    Object.assign(cache, { [name]: routed });
  }
  const reset = cache.reset.bind(cache);
  cache.reset = (options) => {
    for (const own of moments.values()) void own.reset(options);
    return reset(options);
  };
  return cache;
}

/** This folder imports no code of Apollo Client, so a new cache is made by the class of the one that is there. */
function emptyLike(cache: InMemoryCache): InMemoryCache {
  const { config } = cache as unknown as { config: Record<string, unknown> };
  // Apollo Client 3 has filled in these two defaults, and would warn that they are deprecated.
  const given = Object.entries(config).filter(([name]) => name !== 'addTypename' && name !== 'canonizeResults');
  const empty = new (cache.constructor as typeof InMemoryCache)(Object.fromEntries(given));
  separated.add(empty);
  return empty;
}

/** The arguments of a query's `@asOf` as one text, if it has that directive. */
function momentOf({ definitions }: DocumentNode, variables: Variables): string | undefined {
  const operation = definitions.find((definition) => definition.kind === 'OperationDefinition');
  const directive = operation?.directives?.find(({ name }) => name.value === 'asOf');
  if (!directive) return undefined;
  const valueOf = (node: ValueNode | undefined): unknown => {
    if (node?.kind !== 'Variable') return node && 'value' in node ? node.value : null;
    const declared = operation!.variableDefinitions?.find(({ variable }) => variable.name.value === node.name.value);
    return variables?.[node.name.value] ?? valueOf(declared?.defaultValue);
  };
  const given = (directive.arguments ?? []).map(({ name, value }) => [name.value, valueOf(value)]);
  return JSON.stringify(given.filter(([, value]) => value !== null));
}
