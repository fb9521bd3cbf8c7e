import 'reflect-metadata';
import { Entity, Filter, ManyToOne, PrimaryKey, Property } from '@mikro-orm/postgresql';
import { Authorized, Field, ID, Int, ObjectType } from 'type-graphql';

/** The application's own entity. Nothing in it is there for Stemma. */
@Entity({ schema: 'hr', tableName: 'employees' })
@Filter({ name: 'tenant', cond: ({ id }) => ({ tenantId: id as string }), default: true })
@ObjectType()
export class Employee {
  @PrimaryKey({ type: 'uuid', fieldName: 'employee_uuid', defaultRaw: 'gen_random_uuid()' })
  @Field(() => ID)
  id!: string;

  @Property({ type: 'text' })
  tenantId!: string;

  @Property({ type: 'text' })
  @Field(() => String)
  fullName!: string;

  @Property({ type: 'integer', nullable: true })
  @Authorized('HR')
  @Field(() => Int, { nullable: true })
  salary?: number;

  @ManyToOne(() => Employee, { fieldName: 'manager_id', nullable: true })
  manager?: Employee;
}
