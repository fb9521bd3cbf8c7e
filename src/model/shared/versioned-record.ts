import { BigIntType } from '@mikro-orm/postgresql';
import { GraphQLDateTime, GraphQLJSONObject } from 'graphql-scalars';
import { Field, Int, ObjectType } from 'type-graphql';
import { Check, Entity, PrimaryKey, Property } from '../../core/internals/mikro-orm-decorators';
import type { JsonObject } from '../../shapes';

/** A bigint key that stays text, since it can outgrow a JavaScript number. */
export function SerialKey(): PropertyDecorator {
  return PrimaryKey({ type: new BigIntType('string'), autoincrement: true }) as PropertyDecorator;
}

/** Makes a class an entity with its own table. A check declared on a base class would get one name for all tables. */
export function RecordTable(tableName: string, checks: Record<string, string> = {}): ClassDecorator {
  return (target) => {
    for (const [column, expression] of Object.entries({
      attributes: "jsonb_typeof(attributes) = 'object'",
      ...checks,
    })) {
      Check({ name: `${tableName}_${column}_check`, expression })(target as never);
    }
    Entity({ tableName })(target as never);
  };
}

@Entity({ abstract: true })
@ObjectType({ description: 'What all records have.' })
export abstract class VersionedRecord {
  @SerialKey()
  id!: string;

  @Property({ type: 'json', defaultRaw: "'{}'" })
  @Field(() => GraphQLJSONObject, { description: 'Your own data about the record.' })
  attributes!: JsonObject;

  @Property({ type: 'integer', default: 1 })
  @Field(() => Int, {
    description: "Starts at 1 and rises with each change to the record's own values, but not to its links.",
  })
  version!: number;

  @Property({ type: 'datetime', length: 3, defaultRaw: 'now()' })
  @Field(() => GraphQLDateTime, { description: 'When the record was created.' })
  createdAt!: Date;

  @Property({ type: 'datetime', length: 3, defaultRaw: 'now()' })
  @Field(() => GraphQLDateTime, { description: 'When `version` last rose.' })
  updatedAt!: Date;
}

export const VERSIONED = { attributes: 'attributes', version: 'version', updatedAt: 'updatedAt' } as const;
