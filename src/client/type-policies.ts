import type { FieldPolicy, PossibleTypesMap, TypePolicies } from '@apollo/client';
import { changeInvalidation } from './change-invalidation';
import { connectionPolicy } from './connection-policy';
import { fields } from './fields';
import type { Invalidation, StoredObject } from './invalidation';
import { mutationInvalidations } from './mutation-invalidations';
import { storeKey } from './store-key';
import { invalidate, tracked } from './tracking';

const valuePolicy: FieldPolicy = {
  keyArgs: (args, { fieldName }) => storeKey(fieldName, args ?? {}),
};

/** A merge function is the one hook in type policies that sees every mutation result and subscription event. */
function invalidatingPolicy(describe: (result: StoredObject) => Invalidation): FieldPolicy<StoredObject | null> {
  return {
    keyArgs: (_args, { field, fieldName }) => `${fieldName}:${field?.alias?.value ?? ''}`,
    merge(_existing, incoming, options) {
      if (incoming) invalidate(options, describe(incoming));
      return incoming;
    },
  };
}

function mapValues<From, To>(object: Record<string, From>, map: (value: From) => To): Record<string, To> {
  return Object.fromEntries(Object.entries(object).map(([key, value]) => [key, map(value)]));
}

/**
 * For `new InMemoryCache({ typePolicies, possibleTypes })`: pages every list and drops what a change outdates.
 *
 * @example
 * ```ts
 * import { ApolloClient, HttpLink, InMemoryCache } from '@apollo/client';
 * import { possibleTypes, typePolicies } from 'stemma-graphql/client';
 *
 * const cache = new InMemoryCache({ typePolicies, possibleTypes });
 * const client = new ApolloClient({ cache, link: new HttpLink({ uri: '/graphql' }) });
 * ```
 */
export const typePolicies: TypePolicies = {
  ...mapValues(fields, ({ lists, values }) => ({
    fields: Object.fromEntries([
      ...lists.map((name) => [name, tracked(connectionPolicy)]),
      ...values.map((name) => [name, tracked(valuePolicy)]),
    ]),
  })),
  Commit: { fields: { changes: connectionPolicy } },
  Mutation: { fields: mapValues(mutationInvalidations, invalidatingPolicy) },
  Subscription: { fields: { changed: invalidatingPolicy(changeInvalidation) } },
};

/**
 * The types behind each interface, which Apollo Client needs to match fragments.
 *
 * @example
 * ```ts
 * import { InMemoryCache } from '@apollo/client';
 * import { possibleTypes, typePolicies } from 'stemma-graphql/client';
 *
 * // An entity of your own that implements Node joins the built-in ones.
 * const cache = new InMemoryCache({
 *   typePolicies,
 *   possibleTypes: { ...possibleTypes, Node: [...possibleTypes.Node, 'Team'] },
 * });
 * ```
 */
export const possibleTypes: PossibleTypesMap = {
  Node: ['Category', 'Item', 'Person', 'Relationship', 'RelationshipType'],
};
