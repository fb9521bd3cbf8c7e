import { sized } from '../harness/options.ts';
import type { DataSet } from './data-set.ts';

export const PEOPLE = sized(100_000);
export const FRIENDSHIPS = PEOPLE * 10;

/** The key of the index-th person in a fixed order that jumps all over the table. */
export const personKey = (index: number): string => `p${1 + ((index * 7919) % PEOPLE)}`;

/** Friendships between seeded random pairs, stored in no order: 20 friends a person on average. */
export const peopleSet: DataSet = {
  name: `people_${PEOPLE}`,
  fill: (database) =>
    database.sql(`
      set work_mem = '256MB';
      select setseed(0.5);
      insert into stemma_person (key, name) select 'p' || n, 'Person ' || n from generate_series(1, ${PEOPLE}) n;
      analyze stemma_person;
      insert into stemma_relationship (type_id, from_id, to_id, is_symmetric, is_repeatable)
      select (select id from stemma_relationship_type where name = 'FRIEND'), a, b, true, false
      from (
        select distinct on (least(a, b), greatest(a, b)) n, a, b
        from (
          select n, 1 + floor(random() * ${PEOPLE})::bigint as a, 1 + floor(random() * ${PEOPLE})::bigint as b
          from generate_series(1, ${Math.round(FRIENDSHIPS * 1.05)}) n
        ) drawn
        where a <> b order by least(a, b), greatest(a, b), n
      ) pairs
      order by n limit ${FRIENDSHIPS}`),
};
