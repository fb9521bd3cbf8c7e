// The engine's public API. The built-in model uses this and nothing more.

export { Needs } from '../graph/define-field';
export { StemmaError, type ErrorCode } from '../graph/errors';
export type { Declaration, Model, Problem } from '../graph/model';
export type { Operation, StemmaContext } from '../graph/operation';
export { sql, type Sql } from '../graph/sql';
export { connectionOf, PageArgs, SearchArgs, type Connection } from '../graph/types/connection';
export { DeleteStrategy, Direction, Position, Ref, type JsonObject } from '../graph/types/inputs';
export { Node } from '../graph/types/node';
export { chain, type Chain, type ChainOptions } from './declarations/chain';
export { changeFeed, type ChangeFeedOptions } from './declarations/change-feed';
export { graph, tree, type Graph, type GraphOptions, type Hierarchy, type TreeOptions } from './declarations/hierarchy';
export { links, type Links, type LinksOptions } from './declarations/links';
export { record, type RecordOptions, type Records } from './declarations/record';
export { guardsSql } from './guards-sql';
export type { LinkSelection } from './links/sides';
