import type { Dictionary } from '../../core/loaders/dictionary';
import type { Class } from '../../core/metadata/class';
import type { FieldNames, PropertyOf, SharedOptions } from '../shared/shared-options';
import type { LinkSelection } from './sides';

/**
 * The options of `links`.
 *
 * @example
 * ```ts
 * import { links, type LinksOptions } from 'stemma-graphql';
 *
 * // Two employees may have one mentorship for each topic.
 * const options: LinksOptions<Mentorship> = { from: 'mentor', to: 'mentee', uniquePer: ['topic'] };
 * const mentorships = links(Mentorship, options);
 * ```
 */
export interface LinksOptions<Link> extends SharedOptions {
  /** Names the links in history, so it should not change later. By default the entity and its `from` property. */
  name?: string;
  /** The two many-to-one properties. Either may point at another link entity. */
  from: PropertyOf<Link>;
  to: PropertyOf<Link>;
  /** Whether a link reads the same from both ends: for all links, or as each link's boolean property says. */
  symmetric?: boolean | PropertyOf<Link>;
  /** Whether two records may be linked more than once: for all links, or as each link's boolean property says. */
  repeatable?: boolean | PropertyOf<Link>;
  /** Lets two records have one link for each value of these properties, such as a role or a term. */
  uniquePer?: PropertyOf<Link>[];
  /** An `@InputType` with the link's own properties, for the mutations `link` and `update`. */
  values?: Class;
  /**
   * `outgoing` (links) and `targets` (other ends) go on the `from` type; `incoming` and `sources` on the `to` type.
   * Within one type, `neighbors` has the other end of each link, whichever way it points.
   */
  fields?: FieldNames<'outgoing' | 'incoming' | 'targets' | 'sources' | 'neighbors'>;
  /** Gives the field `neighbors` arguments and edges of your own. */
  neighbors?: NeighborsOptions;
  mutations?: FieldNames<'link' | 'update' | 'unlink'>;
  /** Names tests in `where` for relations whose fields you resolve yourself. Generated `targets` and `sources` have theirs. */
  where?: Partial<Record<'targets' | 'sources' | 'neighbors', string>>;
}

/** The option `neighbors` of `links`. */
export interface NeighborsOptions {
  /** An `@ArgsType` with arguments beside those of every list. */
  args?: Class;
  /** An `@ObjectType` named `<Name>Edge`. Its values are those of the edges of `Links.neighbors`. */
  edge?: Class;
  /** The small table whose rows `select` needs for these arguments, if it needs any. */
  dictionary?(args: never): Dictionary<object> | undefined;
  /** The links to follow; by default, all. */
  select?(args: never, terms: readonly never[]): LinkSelection;
}

/** The options of `links` for a `@ManyToMany`, whose links have no columns of their own. */
export interface CollectionLinksOptions<From> extends SharedOptions, Pick<LinksOptions<object>, 'name' | 'where'> {
  /** The collection. Its entity is the `from` type, and the entity in it is the `to` type. */
  targets: PropertyOf<From>;
  /** Whether a link reads the same from both ends, as a friendship does. */
  symmetric?: boolean;
  fields?: FieldNames<'targets' | 'sources'>;
  mutations?: FieldNames<'link' | 'unlink'>;
}
