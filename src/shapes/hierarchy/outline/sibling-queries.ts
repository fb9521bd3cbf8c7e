import { passesSql, type Sets } from '../../../core/questions/where';
import { beyond, orderBy, type SortKey } from '../../../core/sql/sort-keys';
import { allOf, anyOf, join, literal, raw, sql, type OptionalSql, type Sql } from '../../../core/sql/sql';
import { lacksIndex, linksAt } from '../reads/links-at';
import { asParent, childOrderOf, isChildOf, visibleLinks } from '../shape';
import type { OutlineLevel, OutlineRequest } from './outline-request';

/** The children of the record with this id, or the roots. */
export type SiblingsOf = Sql | 'roots';

/** Which siblings to look for. */
export interface SiblingSearch {
  of: SiblingsOf;
  /** A condition without which there are none, and nothing is read. */
  when: Sql;
  /** Sort keys as a JSON array. Only siblings that come after them count. */
  after?: Sql;
  /** A condition on a sibling's id. */
  only?: (id: Sql) => Sql;
}

/** The rows of one list of siblings. */
interface SiblingRows {
  from: Sql;
  where: OptionalSql;
  id: Sql;
  keys: Sql[];
}

/** The queries by which an outline moves among siblings. Sort keys travel as a JSON array of texts. */
export class SiblingQueries {
  /** Whether no index has each parent's children in order: they are sorted by their values, or there are no guards. */
  readonly isSorted: boolean;
  private readonly through: Sql | undefined;

  constructor(
    private readonly request: OutlineRequest,
    private readonly sets: Sets,
  ) {
    this.isSorted = !!request.children.window.recordKeys || !!request.shape.unguarded;
    this.through = request.through?.condition(sets).sql;
  }

  /** A condition that the outline may enter this record. */
  passes(id: Sql): Sql | undefined {
    return this.through && passesSql(this.request.shape.node, this.sets.view, this.through, id);
  }

  /** One record's sort keys among these siblings, or null if it is not among them. */
  keysOf(of: SiblingsOf, record: Sql): Sql {
    const { from, where, id, keys } = this.withRecordKeys(this.rows(of, record));
    return sql`(select ${asJson(keys)} from ${from} where ${allOf(where, sql`${id} = ${record}`)} limit 1)`;
  }

  /** A query for the first sibling in the stored order, as `id` and `keys`. It is one look into an index. */
  first(search: SiblingSearch): Sql {
    const { from, where, id, keys } = this.rows(search.of);
    const marks = this.marks(search);
    const isLater = marks && sql`(${join(keys)}) > (${join(marks)})`;
    let [range, order] = [allOf(where, isLater), keys];
    if (search.of !== 'roots') {
      const parent = this.request.shape.parent.of('l');
      const { key, inItsScope } = asParent(this.request.shape, 'l', search.of);
      // Asked for one parent by equality, PostgreSQL may read the primary key in order and skip the other parents' rows,
      // which is the whole table for each leaf. A range leaves it only the index that starts with the parent.
      order = [parent, ...keys];
      const start = marks ? sql`(${join(order)}) > (${join([key, ...marks])})` : sql`${parent} >= ${key}`;
      range = allOf(start, sql`${parent} <= ${key}`, inItsScope, inItsScope && isLater);
    }
    return sql`
      select ${id} as id, ${asJson(keys)} as keys from ${from}
      where ${allOf(range, this.wanted(search, id))} order by ${join(order)} limit 1`;
  }

  /** An array of the first siblings in a sorted order. It reads all of them, so it is worth taking many at once. */
  firstSorted(search: SiblingSearch, count: Sql): Sql {
    const rows = this.rows(search.of);
    const { from, where, id, keys } = this.withRecordKeys({
      ...rows,
      where: allOf(rows.where, this.wanted(search, rows.id)),
    });
    const { sortKeys } = this.level(search.of).window;
    const marks = this.marks(search);
    return sql`array(
      select ${id}::${this.request.shape.node.id.sqlType} from ${from}
      where ${allOf(where, marks && comesAfter(sortKeys, keys, marks))} order by ${orderBy(sortKeys, keys)} limit ${count})`;
  }

  private level(of: SiblingsOf): OutlineLevel {
    return of === 'roots' ? this.request.roots! : this.request.children;
  }

  private wanted({ when, only }: SiblingSearch, id: Sql): Sql {
    return allOf(when, only?.(id), this.passes(id));
  }

  /** The keys of roots and of children can differ in type, so they are cast only where the search applies. */
  private marks({ of, when, after }: SiblingSearch): Sql[] | undefined {
    const cast = ({ type }: SortKey, index: number): Sql =>
      sql`(case when ${when} then ${after} ->> ${literal(index)} end)::${raw(type)}`;
    return after && this.level(of).window.sortKeys.map(cast);
  }

  /** With `record`, only its row is needed. */
  private rows(of: SiblingsOf, record?: Sql): SiblingRows {
    const { sets } = this;
    const { shape } = this.request;
    if (of !== 'roots' && shape.unguarded) {
      const { parent, child } = shape;
      const links =
        record && lacksIndex(shape, parent)
          ? linksAt(shape, sets.view, child, record)
          : linksAt(shape, sets.view, parent, of);
      return {
        from: sql`${links} l`,
        where: sql`${parent.of('l')} = ${of}`,
        id: child.of('l'),
        keys: childOrderOf(shape, 'l'),
      };
    }
    if (of !== 'roots') {
      // A parent column that holds another key has its siblings in order only in the table itself.
      const links = shape.references ? sets.view.from(shape.link) : visibleLinks(shape, sets.view);
      return {
        from: sql`${links} l`,
        where: isChildOf(shape, 'l', of),
        id: shape.child.of('l'),
        keys: childOrderOf(shape, 'l'),
      };
    }
    const [branch] = this.level(of).list.entries({
      view: sets.view,
      sets,
      searchesName: false,
      readsAll: false,
    }).branches;
    // Under a name of their own, since a list may call its rows `r`, and so does every test of a record.
    const names = branch.sortKeys.map((_, index) => raw(`key_${index}`));
    const keys = branch.sortKeys.map((key, index) => sql`${key} as ${names[index]}`);
    const from = sql`(
      select ${branch.id} as id, ${join(keys)} from ${branch.from} where ${allOf(branch.where)}) root`;
    return { from, where: undefined, id: sql`root.id`, keys: names.map((name) => sql`root.${name}`) };
  }

  private withRecordKeys(rows: SiblingRows): SiblingRows {
    const { shape, children } = this.request;
    const values = children.window.recordKeys?.map(({ value }, index) => sql`${value} as ${raw(`key_${index}`)}`);
    if (!values) return rows;
    const from = sql`${rows.from} cross join lateral (
      select ${join(values)} from ${this.sets.view.from(shape.node)} r where ${shape.node.id.of('r')} = ${rows.id} offset 0
    ) sorted`;
    return { ...rows, from, keys: values.map((_, index) => raw(`sorted.key_${index}`)) };
  }
}

function asJson(keys: Sql[]): Sql {
  return sql`jsonb_build_array(${join(keys.map((key) => sql`${key}::text`))})`;
}

/** Like `beyond`, where it is not known before the statement runs which of the marks are missing. */
function comesAfter(keys: SortKey[], values: Sql[], marks: Sql[]): Sql {
  return keys.reduceRight(
    (rest, key, index): Sql => {
      const [value, mark] = [values[index], marks[index]];
      return anyOf(
        beyond([{ ...key, nullable: false }], [value], 'after', [mark]),
        key.nullable && sql`(${value} is null and ${mark} is not null)`,
        sql`(${value} is not distinct from ${mark} and ${rest})`,
      );
    },
    sql`false`,
  );
}
