import { ApolloServer } from '@apollo/server';
import { MikroORM } from '@mikro-orm/postgresql';
import { buildClientSchema, getIntrospectionQuery, parse, subscribe } from 'graphql';
import { createClient } from 'graphql-ws';
import { buildSchema } from 'type-graphql';
import WebSocket from 'ws';
import { createServer, createStemma, guardsSql } from '../../../src';
import { schemaBreaks } from './breaking-changes';
import { loadSqlDump, releases, replay } from './releases';

const CHANGED = 'subscription ($cursor: String) { changed(after: $cursor) { action nodeId relatedIds link } }';

let cleanUps: (() => unknown)[] = [];
afterEach(async () => {
  for (const cleanUp of cleanUps.reverse()) await cleanUp();
  cleanUps = [];
});

async function throughCreateServer({ entities, resolvers, declarations }, databaseUrl: string) {
  const server = await createServer({ entities, resolvers, declarations, databaseUrl, port: 0, logLevel: 'error' });
  const socket = createClient({ url: server.url.replace('http', 'ws'), webSocketImpl: WebSocket });
  cleanUps.push(server.stop, () => socket.dispose());
  return {
    async request(query: string, variables?: object) {
      const headers = { 'content-type': 'application/json' };
      return (await fetch(server.url, { method: 'POST', headers, body: JSON.stringify({ query, variables }) })).json();
    },
    subscribe: async (query: string, variables) => socket.iterate({ query, variables }),
  };
}

async function throughCreateStemma({ entities, resolvers, declarations }, url: string) {
  const orm = await openOrm(entities, url);
  const stemma = await createStemma({ orm, declarations });
  const schema = await buildSchema(stemma.schemaOptions(resolvers));
  const apollo = new ApolloServer({ schema, plugins: [stemma.plugin], introspection: true });
  cleanUps.push(stemma.close, () => apollo.stop());
  const context = () => stemma.context({ em: orm.em.fork() });
  return {
    async request(query: string, variables?: object) {
      const { body } = await apollo.executeOperation({ query, variables }, { contextValue: context() });
      return JSON.parse(JSON.stringify((body as any).singleResult));
    },
    subscribe: (query: string, variableValues): Promise<any> =>
      subscribe({ schema, document: parse(query), variableValues, contextValue: context() }),
  };
}

async function openOrm(entities, clientUrl: string) {
  const orm = await MikroORM.init({ entities, clientUrl, discovery: { disableDynamicFileAccess: true } });
  cleanUps.push(() => orm.close());
  return orm;
}

/** Each release calls this from a test file of its own, since TypeGraphQL keeps one set of types for all who load it. */
export function testLibraryDatabase(version: string, model) {
  const { text, json } = releases.find((release) => release.version === version)!;
  test.each([
    ['createServer, with no new script', throughCreateServer, false],
    ['createStemma, with no new script', throughCreateStemma, false],
    ["createServer, after today's script", throughCreateServer, true],
  ])('a library database that the release guarded works through %s', async (_, start, runsNewScript) => {
    const database = await loadSqlDump(text('library.sql'));
    cleanUps.push(database.drop);
    if (runsNewScript) await database.query(guardsSql(await openOrm(model.entities, database.url), model.declarations));
    const api = await start(model, database.url);

    const schema = buildClientSchema((await api.request(getIntrospectionQuery())).data);
    expect(schemaBreaks(text('library.graphql'), schema)).toEqual([]);
    await replay(json('library-reads.json'), api.request);

    // The last step asks for the history of the writes before it. A subscriber must get the same.
    const writes = json('library-writes.json');
    const { variables, answer } = writes.at(-1);
    const events = await api.subscribe(CHANGED, variables);
    const first = events.next();
    await replay(writes, api.request);
    const received = [(await first).value.data.changed];
    while (received.length < answer.data.changes.nodes.length) received.push((await events.next()).value.data.changed);
    await events.return();
    expect(received).toEqual(answer.data.changes.nodes);

    await expect(database.query(`update folder set parent_id = 4 where slug = 'home'`)).rejects.toThrow('loop');
  });
}
