import { ApolloServer } from '@apollo/server';
import { startStandaloneServer } from '@apollo/server/standalone';
import type { MikroORM } from '@mikro-orm/postgresql';
import { createStemma, type StemmaOptions } from 'stemma-graphql';
import { buildSchema, type AuthChecker } from 'type-graphql';
import { EmployeeResolver, type Context } from './employee-resolver.js';
import { reporting } from './reporting.js';

const authChecker: AuthChecker<Context> = ({ context }, roles) => roles.includes(context.role ?? '');

export async function startServer(
  orm: MikroORM,
  port: number,
  onStatement?: StemmaOptions['onStatement'],
): Promise<{ url: string; stop(): Promise<void> }> {
  const stemma = await createStemma({ orm, declarations: [reporting], onStatement });
  const schema = await buildSchema({ ...stemma.schemaOptions([EmployeeResolver]), authChecker });
  const apollo = new ApolloServer<Context>({ schema, plugins: [stemma.plugin] });
  const { url } = await startStandaloneServer(apollo, {
    listen: { host: '127.0.0.1', port },
    // Headers stand in for the application's sign-in.
    context: async ({ req: { headers } }) => {
      const em = orm.em.fork();
      em.setFilterParams('tenant', { id: String(headers['x-tenant']) });
      return { em, role: headers['x-role']?.toString(), ...stemma.context({ em }) };
    },
  });
  return { url, stop: () => apollo.stop().then(stemma.close) };
}
