import { MikroORM } from '@mikro-orm/postgresql';
import { createServer, guardsSql, type Server } from 'stemma-graphql';
import { Assignment, assignments, Offering, offerings } from './assignment';
import { Enrolment, enrolments } from './enrolment';
import { Invitation, invitations } from './invitation';
import { Membership, memberships } from './membership';
import { Prerequisite, prerequisites } from './prerequisite';
import { Course, Event, Member, Place, records, Subject, Workgroup } from './records';

const entities = [
  Member,
  Course,
  Event,
  Workgroup,
  Subject,
  Place,
  Enrolment,
  Prerequisite,
  Invitation,
  Membership,
  Offering,
  Assignment,
];
const declarations = [...records, enrolments, prerequisites, invitations, memberships, offerings, assignments];

/** An application would put both steps into a migration. */
export async function openDatabase(clientUrl: string): Promise<MikroORM> {
  const orm = await MikroORM.init({ clientUrl, entities });
  await orm.schema.updateSchema({ safe: true, dropTables: false, wrap: false });
  await orm.em.execute(guardsSql(orm, declarations));
  return orm;
}

export function startCampus(orm: MikroORM, port: number): Promise<Server> {
  return createServer({ orm, declarations, port, trace: true, logLevel: 'warn' });
}
