import { ApolloServer, type ApolloServerOptions, type ApolloServerPlugin, type BaseContext } from '@apollo/server';
import type { Logger } from 'pino';
import { disableDefaultPlugins } from '../internals/apollo-server';

/** Starts an Apollo Server with every option fixed that it would otherwise take from NODE_ENV or APOLLO_*. */
export async function startApollo<Context extends BaseContext>(
  logger: Logger,
  plugins: ApolloServerPlugin<Context>[],
  options: ApolloServerOptions<Context>,
): Promise<ApolloServer<Context>> {
  const apollo = new ApolloServer<Context>({
    logger,
    nodeEnv: 'production',
    introspection: true,
    includeStacktraceInErrorResponses: false,
    stopOnTerminationSignals: false,
    // The route prevents CSRF itself, so that cached responses are covered too.
    csrfPrevention: false,
    // `Documents` keeps the parsed documents, since it also holds them to the limits.
    documentStore: null,
    stringifyResult: JSON.stringify,
    plugins: [...disableDefaultPlugins(plugins), ...plugins],
    ...options,
  });
  await apollo.start();
  return apollo;
}
