import { ApolloServer } from '@apollo/server';
import { Client } from 'pg';
import { buildSchema } from 'type-graphql';
import { createStemma, guardsSql, type Declaration } from '../../../src';
import { openTestOrm } from './serve';

/** An application's own tables, made by its own `ddl`, and its own Apollo Server once the guards are installed. */
export async function openDesign(ddl: string, entities, declarations: Declaration[], earlierGuards = (_orm) => '') {
  const { orm, database, close } = await openTestOrm(entities, {}, ddl);
  await database.query(earlierGuards(orm) + guardsSql(orm, declarations));
  const stemma = await createStemma({ orm, declarations });
  const schema = await buildSchema({ ...stemma.schemaOptions(), authChecker: () => false });
  const apollo = new ApolloServer({ schema, plugins: [stemma.plugin] });
  const sessions: Client[] = [];

  const request = async (query: string, caller = {}): Promise<any> => {
    const contextValue = stemma.context({ em: orm.em.fork(), ...caller });
    const { body } = await apollo.executeOperation({ query }, { contextValue });
    return JSON.parse(JSON.stringify(body.kind === 'single' && body.singleResult));
  };
  return {
    orm,
    schema,
    stemma,
    sql: database.query,
    /** The first column of a statement's rows. */
    column: async (text: string) => (await database.query(text)).map((row) => Object.values(row)[0]),
    /** The value of an operation's only field. */
    async one(query: string, caller = {}) {
      const { data, errors } = await request(query, caller);
      if (errors) throw new Error(JSON.stringify(errors));
      return Object.values<any>(data)[0];
    },
    async failure(query: string, caller = {}) {
      const [error] = (await request(query, caller)).errors ?? [];
      return error ? `${error.extensions.code}: ${error.message}` : 'no failure';
    },
    /** A connection of the application's own, inside a transaction. */
    async begin(isolation = 'read committed') {
      const client = new Client(database.url);
      sessions.push(client);
      await client.connect();
      await client.query(`begin isolation level ${isolation}`);
      return client;
    },
    async stop() {
      await Promise.all(sessions.map((client) => client.end()));
      await apollo.stop();
      await stemma.close();
      await close();
    },
  };
}

export type Design = Awaited<ReturnType<typeof openDesign>>;

/** One field of each record in a connection, joined by spaces. */
export const listed = (connection, name = 'id') => connection.nodes.map((node) => node[name]).join(' ');

/** A list's ids, read two at a time. `ask` gets the paging arguments and the selection, and gives the connection. */
export async function paged(ask: (args: string, selection: string) => Promise<any>, backward = false) {
  const selection = '{ nodes { id } pageInfo { hasNextPage hasPreviousPage startCursor endCursor } }';
  const pages: string[] = [];
  for (let args = backward ? 'last: 2' : 'first: 2'; ;) {
    const { pageInfo, ...page } = await ask(args, selection);
    pages.push(listed(page));
    if (!(backward ? pageInfo.hasPreviousPage : pageInfo.hasNextPage)) break;
    args = backward ? `last: 2, before: "${pageInfo.startCursor}"` : `first: 2, after: "${pageInfo.endCursor}"`;
  }
  return (backward ? pages.reverse() : pages).join(' ');
}
