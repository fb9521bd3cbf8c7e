import { Migration, Migrator } from '@mikro-orm/migrations';
import { MikroORM } from '@mikro-orm/postgresql';
import { guardsSql } from 'stemma-graphql';
import { Employee } from './employee.js';
import { reporting } from './reporting.js';

/** Stands for the table that the application has had all along. */
class CreateEmployees extends Migration {
  override up(): void {
    this.addSql(`create schema if not exists hr;
      create table hr.employees (
        employee_uuid uuid primary key default gen_random_uuid(),
        tenant_id text not null,
        full_name text not null,
        salary integer,
        manager_id uuid references hr.employees
      )`);
  }
}

export async function openDatabase(clientUrl: string): Promise<MikroORM> {
  // An application would paste this script into the migration, so that the migration never changes.
  class GuardReporting extends Migration {
    override up(): void {
      this.addSql(guardsSql(orm, [reporting]));
    }
  }
  const migrationsList = [
    { name: '1-create-employees', class: CreateEmployees },
    { name: '2-guard-reporting', class: GuardReporting },
  ];
  const orm = await MikroORM.init({
    clientUrl,
    entities: [Employee],
    extensions: [Migrator],
    migrations: { migrationsList, snapshot: false, silent: true, disableForeignKeys: false },
  });
  return orm;
}
