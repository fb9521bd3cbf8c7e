// The engine's public API. The built-in model uses this and nothing more.

export type { Declaration, Model, Problem } from '../core/engine/declaration';
export { StemmaError, type ErrorCode } from '../core/errors/stemma-error';
export { dictionary, type Dictionary } from '../core/loaders/dictionary';
export type { Operation, StemmaContext } from '../core/operation/operation';
export { listArgsOf } from '../core/questions/question-types';
export { connectionOf, PageArgs, SearchArgs, type Connection } from '../core/schema/connection';
export { Needs, SingleWrite } from '../core/schema/define-field';
export { DeleteStrategy, Direction, Position, Ref, type JsonObject } from '../core/schema/input-types';
export { Node } from '../core/schema/node';
export { sql, type Sql } from '../core/sql/sql';
export { chain, type Chain, type ChainOptions } from './chain/chain';
export { graph, tree, type Graph, type Hierarchy } from './hierarchy/hierarchy';
export type { GraphOptions, TreeOptions } from './hierarchy/hierarchy-options';
export { changeFeed, type ChangeFeedOptions } from './history/change-feed';
export type { RevertedRows } from './history/revert/revert-commit';
export { timeTravel, type TimeTravel, type TimeTravelOptions } from './history/time-travel';
export { links, type Links } from './links/links';
export type { LinksOptions } from './links/links-options';
export type { LinkSelection } from './links/sides';
export { network, type RecordNetwork } from './network/network';
export { record, type Records } from './record/record';
export type { RecordOptions } from './record/record-options';
