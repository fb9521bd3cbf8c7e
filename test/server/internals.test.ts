import { once } from 'node:events';
import { createServer, type RequestListener } from 'node:http';
import { connect, type AddressInfo } from 'node:net';
import { ApolloServer } from '@apollo/server';
import { ApolloServerPluginInlineTrace } from '@apollo/server/plugin/inlineTrace';
import { buildSchema, getOperationAST, GraphQLError, parse } from 'graphql';
import { GRAPHQL_TRANSPORT_WS_PROTOCOL, makeServer } from 'graphql-ws';
import * as apollo from '../../src/server/internals/apollo-server';
import { compileQuery, copyForCompiling } from '../../src/server/internals/graphql-jit';
import { operationHooks, type StartedOperation } from '../../src/server/internals/graphql-ws';
import { ignoreUpgrade, onResponseClosed, stopListening } from '../../src/server/internals/node-http';
import { waitFor } from '../support/wait-for';
import * as h from './helpers';

// Each test holds one thing that src/server/internals assumes of a dependency, and that its documentation does not promise.

afterEach(h.cleanUp);
const makeSchema = () => buildSchema('type Query { a(n: Int): Int, b: Int }');

describe('Apollo Server', () => {
  async function ask(query: string, options: any) {
    const server = new ApolloServer({ ...(!options.gateway && { schema: makeSchema() }), ...options });
    await server.start();
    h.afterTest(() => server.stop());
    return ((await server.executeOperation({ query })).body as any).singleResult;
  }

  test('takes the document that a plugin has set, without parsing or validating', async () => {
    const requestDidStart = async (request: object) => apollo.setDocument(request, parse('{ b unknown }'));
    expect(await ask('{', { documentStore: null, plugins: [{ requestDidStart }] })).toEqual({ data: { b: null } });
  });

  test('shows later plugins the errors that an earlier one has set', async () => {
    const [errors, seen] = [[new GraphQLError('ours')], jest.fn()];
    const hooks = [(request: any) => apollo.setErrors(request, errors), (request: any) => seen(request.errors)];
    await ask('{', { plugins: hooks.map((hook) => ({ requestDidStart: async () => ({ didEncounterErrors: hook }) })) });
    expect(seen.mock.calls).toEqual([[errors]]);
  });

  test('marks its own plugins with an id', () => {
    expect(
      [[], [{}], [ApolloServerPluginInlineTrace()]].map((own) => apollo.disableDefaultPlugins(own).length),
    ).toEqual([5, 5, 4]);
  });

  test.each([true, false])('lets a gateway execute, and hides a field watcher on the context: %s', async (watch) => {
    const { gateway, plugin } = apollo.replaceExecutor(makeSchema(), async ({ source, contextValue }) => ({
      data: { source, watched: apollo.findFieldWatcher(contextValue) !== undefined },
    }));
    const executionDidStart = async () => (watch ? { willResolveField() {} } : {});
    const plugins = [
      ...apollo.disableDefaultPlugins([]),
      plugin,
      { requestDidStart: async () => ({ executionDidStart }) },
    ];
    expect(await ask('{ a }', { gateway, plugins })).toEqual({ data: { source: '{ a }', watched: watch } });
  });

  test('lets the last plugin replace a document, or refuse it before any field is validated', async () => {
    const Field = jest.fn();
    const options = (verdict: any) => ({
      ...apollo.stopValidation,
      validationRules: [...apollo.stopValidation.validationRules, () => ({ Field })],
      plugins: [{ requestDidStart: async (request: any) => apollo.replaceDocument(request, () => verdict) }],
    });
    const refused = await ask('{ a }', options({ errors: [new GraphQLError('one'), new GraphQLError('two')] }));
    expect([refused.errors.map(({ message }: any) => message), Field.mock.calls]).toEqual([['one', 'two'], []]);
    expect(await ask('{ a }', options({ document: parse('{ b }') }))).toEqual({ data: { b: null } });
  });
});

test('graphql-jit leaves coerced variables alone, and lets `info` be replaced', async () => {
  const schema = makeSchema();
  const resolve = (schema.getQueryType()!.getFields().a.resolve = jest.fn(() => 1));
  const document = parse('query ($n: Int, $no: Boolean!) { a(n: $n) b @skip(if: $no) }');
  const operation = getOperationAST(document)!;
  const query = compileQuery({ schema, copy: copyForCompiling(schema) }, document, operation, { no: true })!;
  expect(await query({}, { n: 'no Int', no: true })).toEqual({ data: { a: 1 } });
  const [, args, , info] = resolve.mock.calls[0] as any[];
  expect([args, info.path.key]).toEqual([{ n: 'no Int' }, 'a']);
  expect([info.schema === schema, info.operation === operation, info.parentType === schema.getQueryType()]).toEqual([
    true,
    true,
    true,
  ]);
});

test('graphql-ws sends the refusal, result or stream that was made in onSubscribe', async () => {
  async function* events() {
    yield { data: { a: 1 } };
    throw new GraphQLError('over', { extensions: { code: 'GONE' } });
  }
  const presentEvent = async ({ data, errors }: any) => ({
    data,
    errors: errors?.map((error: any) => ({ message: error.extensions.code })),
  });
  const operations: Record<string, StartedOperation> = {
    refused: { errors: [{ message: 'no' }] },
    single: { result: { data: { b: 2 } } },
    stream: { events: events(), presentEvent },
  };
  const [sent, ended] = [[], []] as any[][];
  let receive!: (message: string) => Promise<void>;
  const close = makeServer(
    operationHooks(
      makeSchema(),
      async (_, id) => operations[id],
      (_, started) => ended.push(started),
    ),
  ).opened(
    {
      protocol: GRAPHQL_TRANSPORT_WS_PROTOCOL,
      send: (text) => void sent.push(Object.values(JSON.parse(text))),
      close: (code) => void sent.push(code),
      onMessage: (handle) => (receive = handle),
    },
    undefined,
  );
  await receive('{"type":"connection_init"}');
  for (const id in operations) await receive(JSON.stringify({ id, type: 'subscribe', payload: { query: '' } }));
  await close();
  expect(sent.slice(1)).toEqual([
    ['refused', 'error', [{ message: 'no' }]],
    ['single', 'next', { data: { b: 2 } }],
    ['single', 'complete'],
    ['stream', 'next', { data: { a: 1 } }],
    ['stream', 'error', [{ message: 'GONE' }]],
  ]);
  expect(ended).toEqual([operations.single, operations.stream]);
});

describe("Node's HTTP server", () => {
  const get = 'GET / HTTP/1.1\r\nhost: localhost\r\n';
  async function listen(listener: RequestListener) {
    const server = createServer(listener);
    await once(server.listen(0, '127.0.0.1'), 'listening');
    const client = connect((server.address() as AddressInfo).port, '127.0.0.1');
    h.afterTest(() => (client.destroy(), server.close().closeAllConnections()));
    return { server, client };
  }

  test('can stop listening without cutting a response that waits in memory', async () => {
    const size = 32 * 2 ** 20;
    const { server, client } = await listen((_, response) => response.end(Buffer.alloc(size)));
    client.write(`${get}connection: close\r\n\r\n`);
    await once(server, 'request');
    await new Promise(setImmediate);
    const closed = stopListening(server);
    expect(Buffer.concat(await client.toArray()).length).toBeGreaterThan(size);
    await closed;
  });

  test('takes back a socket that it gave away for an upgrade', async () => {
    const { server, client } = await listen((request, response) => response.end(`<${request.headers.upgrade}>`));
    server.on('upgrade', (...args) => ignoreUpgrade(server, ...args));
    client.write(`${get}connection: upgrade, close\r\nupgrade: h2c\r\n\r\n`);
    expect(`${Buffer.concat(await client.toArray())}`).toContain('<undefined>');
  });

  test('lets each pipelined response be released exactly once when its client goes', async () => {
    const released: number[] = [];
    let count = 0;
    const { client } = await listen((request, response) => {
      const number = ++count;
      onResponseClosed(response, request.socket, () => released.push(number));
      if (count === 3) client.destroy();
    });
    client.write(`${get}\r\n`.repeat(3));
    await waitFor(() => released.length >= 3);
    expect(released.sort()).toEqual([1, 2, 3]);
  });
});
