import { readFileSync } from 'node:fs';
import { ApolloServer } from '@apollo/server';
import { parse, subscribe } from 'graphql';
import { createClient } from 'graphql-ws';
import { buildSchema } from 'type-graphql';
import WebSocket from 'ws';
import { createServer, createStemma, guardsSql, timeTravel } from '../../../src';
import { clientOf, openTestOrm } from '../../library/support/serve';
import { declarations as present, ENTANGLED, entities, resolvers, rowsOf } from './wiki';

export interface Setup {
  by: 'own filter' | "relation's filter" | 'schema' | 'transaction' | 'databaseSettings';
  through: 'createServer' | 'createStemma';
  linkPolicies?: boolean;
  /** Adds `@asOf`, `commits` and `revert`. */
  withPast?: boolean;
  /** Further default filters, by entity. */
  filters?: Record<string, object>;
}

const authChecker = ({ context }, roles) => roles.includes(context.role);

/** The grants on Stemma's tables are read from the manual, so that it cannot promise too few. */
export const documentedGrants = (role: string) =>
  readFileSync(`${__dirname}/../../../docs/tenants.md`, 'utf8')
    .match(/^grant .*?;/gm)!
    .join('\n')
    .replaceAll('app_user', role);

const policies = (role: string, onLinks?: boolean) => `
  grant select, insert, update, delete on space, page, topic, mention to ${role};
  grant usage on page_id_seq, topic_id_seq, mention_id_seq to ${role};
  ${documentedGrants(role)}
  alter table page enable row level security;
  create policy own on page using (tenant = current_setting('app.tenant'));
  ${
    onLinks
      ? `alter table topic enable row level security;
        create policy own on topic using (narrower_id in (select id from page));
        alter table mention enable row level security;
        create policy own on mention using (source_id in (select id from page));`
      : ''
  }`;

/** The wiki on a database of its own, with north and south kept apart in one of the supported ways. */
export async function openWiki({ by, through, linkPolicies, withPast, filters = {} }: Setup) {
  const past = withPast ? [timeTravel({ queries: { commits: 'commits' }, mutations: { revert: 'revert' } })] : [];
  const declarations = [...present, ...past];
  const filtered = { 'own filter': 'Page', "relation's filter": 'Space' }[by];
  const tenantFilter = { name: 'tenant', default: true, cond: ({ tenant }) => ({ tenant }) };
  const onMetadata = (meta) => {
    meta.filters = { ...filters[meta.className], ...(meta.className === filtered && { tenant: tenantFilter }) };
  };
  const { orm, database, close } = await openTestOrm(entities, { discovery: { onMetadata } });
  const sql = database.query;
  const [owner, role] = ['owner', 'user'].map((name) => `${new URL(database.url).pathname.slice(1)}_${name}`);
  const schemas = by === 'schema' ? ['north', 'south'] : [];
  await sql(`create role ${owner}; create role ${role}; grant create on schema public to ${owner};
    ${['space', 'page', 'topic', 'mention'].map((table) => `alter table ${table} owner to ${owner};`).join('')}
    set local role ${owner}; ${guardsSql(orm, declarations)}`);
  for (const schema of schemas) {
    await sql(await orm.schema.getCreateSchemaSQL({ wrap: false }).then((ddl) => inNewSchema(schema, ddl)));
    await sql(guardsSql(orm, declarations, { schema }));
  }
  if (by === 'transaction' || by === 'databaseSettings') await sql(policies(role, linkPolicies));

  /** Plain SQL on the tables that hold a tenant's rows. */
  const sqlIn = (tenant: string, text: string) =>
    sql(by === 'schema' ? `set local search_path = ${tenant}; ${text}` : text);
  async function reset() {
    for (const tenant of ['north', 'south'])
      await sqlIn(tenant, 'delete from mention; delete from page; delete from space');
    for (const tenant of ['north', 'south']) await sqlIn(tenant, rowsOf(tenant));
    if (by !== 'schema') await sql(ENTANGLED);
  }

  const settingsOf = ({ tenant }) => ({ role, 'app.tenant': tenant });
  const prepare = (em, tenant) => {
    if (filtered) em.setFilterParams('tenant', { tenant });
    if (by === 'schema') em.schema = tenant;
    return em;
  };
  const entry = await (through === 'createServer' ? asServer : inApollo)({
    orm,
    declarations,
    by,
    prepare,
    settingsOf,
  });
  const request = (query: string, caller = {}): Promise<any> => entry.request(query, { tenant: 'north', ...caller });
  return {
    ...entry,
    orm,
    owner,
    role,
    sql,
    sqlIn,
    reset,
    request,
    async data(query: string, caller = {}) {
      const { data, errors } = await request(query, caller);
      if (errors) throw new Error(JSON.stringify(errors));
      return data;
    },
    /** The error code of one mutation field, or OK. */
    async write(field: string, caller = {}) {
      const selection = field.startsWith('dropPage') ? '' : '{ __typename }';
      const [error] = (await request(`mutation { ${field} ${selection} }`, caller)).errors ?? [];
      return error?.extensions.code === 'INTERNAL_SERVER_ERROR' ? error.message : (error?.extensions.code ?? 'OK');
    },
    async stop() {
      await entry.stop();
      await sql(`drop owned by ${owner}, ${role} cascade; drop role ${owner}, ${role}`);
      await close();
    },
  };
}

export const inNewSchema = (schema: string, ddl: string) =>
  `create schema ${schema}; set local search_path = ${schema}; ${ddl}`;

async function asServer({ orm, declarations, by, prepare, settingsOf }): Promise<any> {
  const server = await createServer<any>({
    orm,
    declarations,
    resolvers,
    authChecker,
    port: 0,
    logLevel: 'error',
    context: ({ headers: { tenant, role }, em }) => (prepare(em, tenant), { tenant, role }),
    cacheScope: ({ tenant, role }) => `${tenant} ${role}`,
    ...(by === 'databaseSettings' && { databaseSettings: settingsOf }),
  });
  return {
    url: server.url,
    request: clientOf(server.url).request,
    async subscribe(query: string, tenant: string) {
      class TenantSocket extends WebSocket {
        constructor(url, protocol) {
          super(url, protocol, { headers: { tenant } });
        }
      }
      return createClient({ url: server.url.replace('http', 'ws'), webSocketImpl: TenantSocket }).iterate({ query });
    },
    stop: () => server.stop(),
  };
}

async function inApollo({ orm, declarations, by, prepare, settingsOf }): Promise<any> {
  const stemma = await createStemma({ orm, declarations });
  const schema = await buildSchema({ ...stemma.schemaOptions(resolvers), authChecker });
  const apollo = new ApolloServer({ schema, plugins: [stemma.plugin], includeStacktraceInErrorResponses: false });
  const execute = async (query: string, contextValue: object) => {
    const { body }: any = await apollo.executeOperation({ query }, { contextValue });
    return JSON.parse(JSON.stringify(body.singleResult));
  };
  const contextOf = (caller) => {
    const databaseSettings = by === 'transaction' || by === 'databaseSettings' ? settingsOf(caller) : undefined;
    return { ...caller, ...stemma.context({ em: prepare(orm.em.fork(), caller.tenant), databaseSettings }) };
  };
  const inTransaction = (caller, work) =>
    orm.em.fork().transactional(async (em) => {
      await em.execute(`set local role ${settingsOf(caller).role}; set local app.tenant = '${caller.tenant}'`);
      return work(em, (query) => execute(query, { ...caller, ...stemma.context({ em }) }));
    });
  return {
    stemma,
    execute,
    inTransaction,
    request: (query: string, caller) =>
      by === 'transaction' ? inTransaction(caller, (_em, run) => run(query)) : execute(query, contextOf(caller)),
    subscribe: (query: string, tenant: string) =>
      subscribe({ schema, document: parse(query), contextValue: contextOf({ tenant }) }),
    stop: () => apollo.stop().then(stemma.close),
  };
}
