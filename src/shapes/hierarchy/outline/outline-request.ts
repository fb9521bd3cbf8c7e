import type { List } from '../../../core/lists/list';
import { parseWindow, type ListArgs, type Window } from '../../../core/lists/window';
import type { Catalog } from '../../../core/metadata/catalog';
import { parseWhere, type Where, type WhereInput } from '../../../core/questions/where';
import { checkMaxDepth } from '../../../core/sql/walk';
import { byDefaultSort, children, roots } from '../reads/adjacent';
import { wantedScope } from '../scope-args';
import type { Shape } from '../shape';

export interface OutlineArgs extends Pick<ListArgs, 'first' | 'after' | 'sort'> {
  maxDepth?: number | null;
  through?: WhereInput | null;
}

/** One of the lists that an outline is made of, in the order that was asked for. */
export interface OutlineLevel {
  list: List;
  window: Window;
}

/** An outline's arguments, checked. */
export interface OutlineRequest {
  shape: Shape;
  size: number;
  maxDepth: number | undefined;
  through: Where | undefined;
  /** Set for the outline of the whole forest. Otherwise its one entry at depth 0 is the owner. */
  roots: OutlineLevel | undefined;
  children: OutlineLevel;
}

export function outlineRequest(catalog: Catalog, shape: Shape, args: OutlineArgs, isForest: boolean): OutlineRequest {
  checkMaxDepth(args.maxDepth);
  const level = (makeList: (shape: Shape) => List): OutlineLevel => {
    const list = byDefaultSort(makeList)(shape);
    return { list, window: parseWindow(catalog, list, { first: args.first, sort: args.sort }) };
  };
  const below = level(children);
  return {
    shape,
    size: below.window.size,
    maxDepth: args.maxDepth ?? undefined,
    through: parseWhere(catalog, shape.node, args.through),
    roots: isForest ? level(() => roots(shape, wantedScope(catalog, shape, args))) : undefined,
    children: below,
  };
}
