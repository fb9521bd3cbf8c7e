import { CloseCode, type ServerOptions } from 'graphql-ws';
import { requireRead } from '../access/principal';
import { operationHooks } from '../internals/graphql-ws';
import { finishLog, startLog } from '../monitoring/request-log';
import { Refusal } from '../refusal';
import { pluginsOf, type Services } from '../services';
import type { ClientSocket } from './client-socket';
import { startOperation } from './start-operation';

type Options = ServerOptions<Record<string, unknown> | undefined, { client: ClientSocket }>;

const tryAgainLater = 1013;

export function protocolOptions(services: Services): Options {
  const { logger, metrics, runtime } = services;
  return {
    connectionInitWaitTimeout: 10_000,

    async onConnect({ connectionParams, extra: { client } }) {
      const given = connectionParams?.authorization ?? connectionParams?.Authorization;
      if (typeof given === 'string') client.headers = { ...client.headers, authorization: given };
      try {
        const principal = await services.authenticate(client.headers.authorization);
        requireRead(principal);
        client.principal = principal;
        if (principal.expiresAt !== undefined) client.closeAt(principal.expiresAt);
        return true;
      } catch (error) {
        await pluginsOf(services)?.reportRefusal('contextCreationDidFail', error);
        if (!(error instanceof Refusal)) throw error;
        const errorCode = String(error.extensions.code);
        logger.info({ errorCode }, 'WebSocket refused');
        client.close(error.status === 503 ? tryAgainLater : CloseCode.Forbidden, `${errorCode}: ${error.message}`);
        return false;
      }
    },

    ...operationHooks<{ client: ClientSocket }>(
      runtime.schema,
      async ({ client }, id, payload) => {
        const log = startLog();
        const started = await startOperation(services, {
          client,
          payload,
          marked: client.takeMarkedVariables(id),
          log,
        });
        finishLog(log, undefined, logger, metrics);
        if ('events' in started) metrics.subscriptions++;
        return started;
      },
      ({ client }, started) => {
        client.operations--;
        if ('events' in started) metrics.subscriptions--;
      },
    ),
  };
}
