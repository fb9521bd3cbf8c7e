import { GraphQLError, type GraphQLFormattedError } from 'graphql';
import { CloseCode, type ServerOptions } from 'graphql-ws';
import { requireRead } from '../access/principal';
import { finishRecord, startRecord, type RequestRecord } from '../monitoring/request-log';
import { present, presentErrors } from '../operations/run-operation';
import { Refusal } from '../refusal';
import type { Services } from '../services';
import type { Connection } from './connection';
import { startOperation, type Results } from './start-operation';

type Options = ServerOptions<Record<string, unknown> | undefined, { connection: Connection }>;

const tryAgainLater = 1013;

export function protocolOptions(services: Services): Options {
  const { logger, metrics, runtime } = services;
  // graphql-ws hands the same payload object to every hook of one operation.
  const records = new WeakMap<object, RequestRecord>();
  const takeResults: Options['subscribe'] = ({ contextValue }) => contextValue as Results;

  return {
    connectionInitWaitTimeout: 10_000,

    async onConnect({ connectionParams, extra: { connection } }) {
      const given = connectionParams?.authorization ?? connectionParams?.Authorization;
      if (typeof given === 'string') connection.headers = { ...connection.headers, authorization: given };
      try {
        const principal = await services.authenticate(connection.headers.authorization);
        requireRead(principal);
        connection.principal = principal;
        if (principal.expiresAt !== undefined) connection.closeAt(principal.expiresAt);
        return true;
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
        const errorCode = String(error.extensions.code);
        logger.info({ errorCode }, 'WebSocket refused');
        connection.close(error.status === 503 ? tryAgainLater : CloseCode.Forbidden, `${errorCode}: ${error.message}`);
        return false;
      }
    },

    // The operation starts here, since only this hook can refuse it without closing the socket.
    async onSubscribe({ extra: { connection } }, _id, payload) {
      const record = startRecord();
      records.set(payload, record);
      const started = await startOperation(services, connection, payload, record);
      finishRecord(record, undefined, logger, metrics);
      if ('errors' in started) return started.errors.map((error) => new PresentedError(error));
      if (record.type === 'subscription') metrics.subscriptions++;
      const { document, results } = started;
      return { schema: runtime.schema, document, operationName: payload.operationName, contextValue: results };
    },
    execute: takeResults,
    subscribe: takeResults,

    onNext(_context, _id, payload, _args, result) {
      const record = records.get(payload)!;
      // The one result of a query or mutation is presented already.
      return record.type === 'subscription' ? present(services, record, { result }) : result;
    },
    onError(_context, _id, payload, errors) {
      if (errors[0] instanceof PresentedError) return undefined;
      // graphql-ws wraps what a subscription throws.
      const thrown = errors.map((error) => error.originalError ?? error);
      return presentErrors(services, records.get(payload)!, thrown);
    },
    onComplete({ extra: { connection } }, _id, payload) {
      connection.operations--;
      if (records.get(payload)!.type === 'subscription') metrics.subscriptions--;
    },
  };
}

/** Carries an error that is ready for the client through graphql-ws, which takes only GraphQLErrors. */
class PresentedError extends GraphQLError {
  constructor(private readonly presented: GraphQLFormattedError) {
    super(presented.message);
  }

  override toJSON(): GraphQLFormattedError {
    return this.presented;
  }
}
