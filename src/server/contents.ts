// The explorer imports these types, so this file imports nothing.

/** What a server has for the explorer to show. It is the answer to `GET /contents`. */
export interface Contents {
  builtInModel: boolean;
  /** The hierarchies on other entities. */
  trees: TreeDescription[];
  /** The paths of the routes that were added to the server. */
  routes: string[];
}

/** The names that one `tree` or `graph` has in the GraphQL schema. What was not declared is left out. */
export interface TreeDescription {
  /** Unique on this server, and fit for a URL. */
  name: string;
  title: string;
  type: string;
  /** What must be declared before the tree can be browsed. */
  missing: string[];
  queries: { roots?: string; one?: string; all?: string };
  fields: { id?: string; label?: string; children?: string; parent?: string; parents?: string; path?: string };
  /** The fields that hold the record's own values. A guarded one may be refused to some callers. */
  values: { name: string; isGuarded: boolean }[];
  /** The input type of `where`, if the lists take one, and what it can test. */
  where?: { type: string; hasSearch: boolean; hasId: boolean; labelTest?: string };
  move?: { name: string; hasFrom: boolean; hasPosition: boolean };
}
