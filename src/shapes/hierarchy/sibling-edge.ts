import type { TypeThunk } from '../../core/schema/define-field';

/** A record's parents by their primary keys. Each has the `edge` properties of its link, as text. */
export type ParentLinks = Map<string, Record<string, string | null>>;

/** A field on the edges of `siblings`, such as one that tells a full sibling from a half-sibling. */
export interface SiblingEdge {
  name: string;
  description: string;
  type: TypeThunk;
  /** Works it out from the parents that the caller can see, of the list's owner and of the sibling. */
  value(own: ParentLinks, sibling: ParentLinks): unknown;
}
