import type { GraphQLFieldResolver } from 'graphql';
import type { Relation } from '../lists/list';

/** What Stemma keeps in the `extensions` of a GraphQL field that it defines, or that has `@Needs`. */
export interface FieldNotes {
  /** The properties of its record that the resolver reads, beside the primary key. */
  needs: string[];
  /** As in `@Authorized(roles)`. */
  roles?: unknown[];
  /** Set where the field is a list that can be fetched ahead. */
  relation?: Relation;
  /** Set where a generated field calls a function that its declaration was given. */
  calls?: object;
  /** Set on a mutation that needs no transaction around its resolver. */
  singleWrite?: boolean;
  /** The resolver without TypeGraphQL's wrapping, where that has nothing to do. */
  direct?: GraphQLFieldResolver<object, never>;
}

export function fieldNotes({ extensions }: { extensions: object }): FieldNotes | undefined {
  return (extensions as { stemma?: FieldNotes }).stemma;
}

/** The fields of a schema whose resolver is their `direct` one, so that no role or middleware stands before it. */
export const directFields = new WeakSet<object>();

/** A parent for which a field that Stemma defines does nothing but check its roles, and give this object back. */
export const ROLES_PROBE = {};
