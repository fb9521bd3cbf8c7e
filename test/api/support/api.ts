import { startTestServer, TestServer } from '../../support/server';

export type Api = ReturnType<typeof apiOf>;
/** A tree as nested objects, whose property names become both key and name. */
export type Outline = { [key: string]: Outline };

const DATA_TABLES = ['category', 'category_link', 'person', 'parent_link', 'relationship', 'item', 'item_category'];
const HISTORY_TABLES = ['change', 'commit'];

export const ref = (key: string) => ({ key });
export const refs = (...keys: string[]) => keys.map(ref);
export const keysOf = (list: any): string[] => (list.nodes ?? list).map((node) => node.key);
export const range = (length: number) => Array.from({ length }, (_, index) => index);

const mutationText = (name: string, selection: string) =>
  `mutation ($input: ${name[0].toUpperCase()}${name.slice(1)}Input!) { result: ${name}(input: $input) { ${selection} } }`;

const toNewCategories = (outline: Outline) =>
  Object.entries(outline).map(([key, children]) => ({ key, name: key, children: toNewCategories(children) }));

export function apiOf(server: () => TestServer) {
  const api = {
    databaseUrl: () => server().databaseUrl,
    runtime: () => server().runtime,
    request: (query: string, variables?: any): Promise<any> => server().request(query, variables),
    data: (query: string, variables?: any): Promise<any> => server().data(query, variables),
    sql: (text: string, params?: unknown[]): Promise<any[]> => server().sql(text, params),

    /** Runs one mutation and gives its payload, or throws. */
    mutate: async (name: string, input: object, selection = '__typename') =>
      (await api.data(mutationText(name, selection), { input })).result,
    /** Runs one mutation and gives the whole response, with the payload as `data.result`. */
    attempt: (name: string, input: object, selection = '__typename') =>
      api.request(mutationText(name, selection), { input }),

    read: async (field: string, key: string, selection: string) =>
      (await api.data(`query ($key: String) { record: ${field}(key: $key) { ${selection} } }`, { key })).record,
    category: (key: string, selection: string) => api.read('category', key, selection),
    person: (key: string, selection: string) => api.read('person', key, selection),
    item: (key: string, selection: string) => api.read('item', key, selection),
    childKeys: async (key: string) => keysOf((await api.category(key, 'children { nodes { key } }')).children),

    async createTree(outline: Outline) {
      for (const input of toNewCategories(outline)) await api.mutate('createCategory', input);
    },
    async createPeople(...keys: string[]) {
      for (const key of keys) await api.mutate('createPerson', { key, name: key });
    },
    connect: (from: string, to: string, type = 'FRIEND', attributes?: object) =>
      api.mutate('connect', { from: ref(from), to: ref(to), type, attributes }, 'relationship { id }'),

    /** Every stored row, history included: equal before and after means that nothing was written. */
    async storedRows() {
      const columns = [...DATA_TABLES, ...HISTORY_TABLES, 'relationship_type'].map(
        (table) => `(select json_agg(t order by t::text) from stemma_${table} t) as ${table}_rows`,
      );
      return (await api.sql(`select ${columns.join(', ')}`))[0];
    },
    /** Runs SQL with the triggers off, as a careless administrator might. */
    withoutGuards: (statements: string) =>
      api.sql(`do $$ begin
        set local session_replication_role = replica; set local stemma.history_copied = on;
        ${statements}; perform stemma_note_unrecorded();
      end $$`),
    clear: () =>
      api.withoutGuards([...DATA_TABLES, ...HISTORY_TABLES].map((table) => `delete from stemma_${table}`).join('; ')),
  };
  return api;
}

/** One server and database for the calling test file. */
export function useApi(settings?: Parameters<typeof startTestServer>[0]): Api {
  let server: TestServer;
  beforeAll(async () => {
    server = await startTestServer(settings);
  });
  afterAll(() => server?.stop());
  return apiOf(() => server);
}

export const codeOf = (response: any): string => response.errors?.[0].extensions?.code ?? 'OK';
