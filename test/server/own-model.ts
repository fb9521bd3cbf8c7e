import { Arg, Ctx, Mutation, Query, Resolver } from 'type-graphql';
import { createServer, type ServerOptions } from '../../src';
import { clientOf } from '../library/support/serve';
import { afterTest } from './helpers';

/** The names of the resolvers that ran, in order. */
export const ran: string[] = [];

@Resolver()
export class OwnResolver {
  @Query(() => String, { nullable: true })
  tenant(@Ctx() context: any) {
    ran.push('tenant');
    return context.tenant;
  }

  @Query(() => String, { nullable: true })
  risky(@Arg('fail', () => Boolean) fail: boolean) {
    ran.push('risky');
    if (fail) throw new Error('secret cause');
    return 'fine';
  }

  @Mutation(() => String, { nullable: true })
  sign(@Ctx() context: any) {
    ran.push('sign');
    return `signed by ${typeof context.tenant === 'function' ? context.tenant() : context.tenant}`;
  }
}

/** The built-in model and the resolvers above, through `createServer`. `cleanUp` stops it. */
export async function serveOwnModel(databaseUrl: string, options: ServerOptions<any> = {}) {
  const base = { databaseUrl, builtInModel: true, resolvers: [OwnResolver], port: 0, logLevel: 'silent' };
  const server = await createServer({ ...base, ...options });
  afterTest(server.stop);
  ran.length = 0;
  const post = (body: object | string, headers = {}) =>
    fetch(server.url, {
      method: 'POST',
      headers: { 'content-type': 'application/json', ...headers },
      body: typeof body === 'string' ? body : JSON.stringify(body),
    });
  return { ...server, ...clientOf(server.url), post };
}
