import { Entity, ManyToOne, PrimaryKey, Property } from '@mikro-orm/postgresql';
import { ArgsType, Ctx, Field, ID, Int, ObjectType, Query, Resolver } from 'type-graphql';
import { dictionary, Direction, links, record, sql, StemmaError, type StemmaContext } from '../../src';
import { runsBeforeCompiling } from '../../src/server/operations/executor';
import { serve } from './support/serve';

@Entity()
@ObjectType()
class Station {
  @PrimaryKey({ type: 'integer' })
  @Field(() => ID)
  id!: number;
}

/** No declaration names this entity. */
@Entity()
class Line {
  @PrimaryKey({ type: 'integer' })
  id!: number;

  @Property({ type: 'text' })
  name!: string;
}

@Entity()
class Track {
  @PrimaryKey({ type: 'integer' })
  id!: number;

  @ManyToOne(() => Station)
  start!: Station;

  @ManyToOne(() => Station)
  end!: Station;

  @Property({ type: 'integer' })
  line!: number;
}

@ArgsType()
class NextArgs {
  @Field(() => String, { nullable: true })
  line?: string;
}

@ObjectType()
class TrackEdge {
  @Field(() => Station)
  node!: Station;

  @Field(() => Direction)
  direction!: Direction;
}

@Resolver()
class LineResolver {
  @Query(() => Int)
  async lineCount(@Ctx() { stemma }: StemmaContext) {
    return (await stemma.query(sql`select id from ${await stemma.visible(Line)} line`)).length;
  }
}

const lines = dictionary(Line, ['id', 'name']);
let closedTrack = 0;

const declarations = [
  record(Station, { history: true, queries: { one: 'station' } }),
  links(Track, {
    from: 'start',
    to: 'end',
    history: true,
    fields: { neighbors: 'next' },
    neighbors: {
      args: NextArgs,
      edge: TrackEdge,
      dictionary: (args: NextArgs) => (args.line ? lines : undefined),
      select(args: NextArgs, all: readonly Line[]) {
        const line = all.find(({ name }) => name === args.line);
        if (args.line === 'green' && !line) throw new TypeError('A careless function fails in its own way.');
        if (args.line && !line) throw new StemmaError('NOT_FOUND', 'No such line.');
        const wanted = line ? sql`link.line = ${line.id}` : sql`link.id <> ${closedTrack}`;
        return { outgoing: wanted, incoming: wanted };
      },
    },
  }),
];

const SEED = `
  insert into station select generate_series(1, 4);
  insert into line values (1, 'red'), (2, 'blue');
  insert into track values (1, 1, 2, 1), (2, 3, 2, 1), (3, 4, 1, 2);`;

let metro: Awaited<ReturnType<typeof serve>>;
const open = async (options = {}) => {
  metro = await serve([Station, Line, Track], declarations, SEED, { resolvers: [LineResolver], ...options });
};
afterEach(() => metro.stop());

const twoSteps = (args: string) => `{ station(id: 1) { next${args} { nodes { id next${args} { nodes { id } } } } } }`;
async function reached(args: string, headers = {}) {
  const { station } = await metro.data(twoSteps(args), headers);
  return station.next.nodes.map(({ id, next }) => `${id}:${next.nodes.map((far) => far.id)}`).join(' ');
}
async function warmUp(args: string, expected: string, headers = {}) {
  for (let run = 0; run < runsBeforeCompiling + 3; run++) expect(await reached(args, headers)).toBe(expected);
}
const RED = '(line: "red")';

test('a query that recurs follows each change to its dictionary at once', async () => {
  await open();
  await warmUp(RED, '2:1,3');
  await metro.sql(`update line set name = case id when 1 then 'blue' else 'red' end`);
  await warmUp(RED, '4:1');
  await metro.sql(`delete from line where name = 'red'`);
  expect([await metro.code(twoSteps(RED)), await metro.code(twoSteps(RED))]).toEqual(['NOT_FOUND', 'NOT_FOUND']);
  await metro.sql(`insert into line values (2, 'red')`);
  expect(await reached(RED)).toBe('4:1');
  await metro.sql(`update line set name = 'green' where id = 1`);
  expect(await reached('(line: "green")')).toBe('2:1,3');

  const { station } = await metro.data('{ station(id: 1) { next(last: 1) { totalCount edges { direction } } } }');
  expect(station.next).toEqual({ totalCount: 2, edges: [{ direction: 'INCOMING' }] });
});

test('once its dictionary is known, every level goes with the root field', async () => {
  await open({ trace: true });
  await reached(RED);
  const { extensions } = await metro.request(twoSteps(RED));
  // The statements of one round trip are reported with equal shares of its time.
  expect([extensions.sql.length, new Set(extensions.sql.map(({ durationMs }) => durationMs)).size]).toEqual([4, 1]);
});

test("the application's `select` is asked for each request, and its responses outlive no commit", async () => {
  await open({ cacheScope: () => 'all' });
  for (let run = 0; run < runsBeforeCompiling + 3; run++) {
    closedTrack = run % 2 ? 0 : 3;
    await metro.sql('select pg_current_xact_id()');
    expect(await reached('')).toBe(run % 2 ? '2:1,3 4:1' : '2:1,3');
  }
});

describe('the filters of an entity that no declaration names', () => {
  const context = ({ em, headers }) => {
    if (headers.line) em.addFilter('own', { name: headers.line }, [Line]);
    return {};
  };

  test('hold from the first use of `visible`', async () => {
    await open({ context });
    expect(await metro.data('{ lineCount }', { line: 'blue' })).toEqual({ lineCount: 1 });
  });

  test('hold for a dictionary, also after another caller has read all of it', async () => {
    await open({ context });
    expect(await metro.code(twoSteps(RED), { line: 'blue' })).toBe('NOT_FOUND');
    await warmUp(RED, '2:1,3');
    expect(await metro.code(twoSteps(RED), { line: 'blue' })).toBe('NOT_FOUND');
  });
});
