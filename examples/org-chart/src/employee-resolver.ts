import type { EntityManager } from '@mikro-orm/postgresql';
import type { StemmaContext } from 'stemma-graphql';
import { Arg, Authorized, Ctx, ID, Mutation, Query, Resolver } from 'type-graphql';
import { Employee } from './employee.js';

export interface Context extends StemmaContext {
  em: EntityManager;
  role?: string;
}

/** The application's own resolvers. Stemma's fields work on the entities that they return. */
@Resolver()
export class EmployeeResolver {
  @Query(() => Employee, { nullable: true })
  employee(@Ctx() { em }: Context, @Arg('fullName', () => String) fullName: string): Promise<Employee | null> {
    return em.findOne(Employee, { fullName });
  }

  @Authorized('HR')
  @Mutation(() => Employee)
  async hire(
    @Ctx() { em }: Context,
    @Arg('fullName', () => String) fullName: string,
    @Arg('managerId', () => ID) managerId: string,
  ): Promise<Employee> {
    const manager = await em.findOneOrFail(Employee, managerId);
    const employee = em.create(Employee, { fullName, manager, tenantId: manager.tenantId });
    await em.flush();
    return employee;
  }
}
