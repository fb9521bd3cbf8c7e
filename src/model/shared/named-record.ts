import { Field, ObjectType } from 'type-graphql';
import { Entity, Property } from '../../core/internals/mikro-orm-decorators';
import { StemmaError } from '../../shapes';
import { VERSIONED, VersionedRecord } from './versioned-record';

/** Keeps any key within the size of an index entry. */
const MAX_KEY_LENGTH = 512;

// Spelled as PostgreSQL gives them back, or MikroORM's schema diff would take them for changed.
export const NAME_CHECKS = {
  key: `length(key) >= 1 and length(key) <= ${MAX_KEY_LENGTH}`,
  name: "name ~ '[^[:space:]]'",
};

@Entity({ abstract: true })
@ObjectType({ description: 'What categories, people and items have.' })
export abstract class NamedRecord extends VersionedRecord {
  @Property({ type: 'text', nullable: true, unique: true })
  @Field(() => String, { nullable: true, description: 'Your own reference, unique among the records of this type.' })
  key!: string | null;

  @Property({ type: 'text' })
  @Field(() => String, { description: 'The name to show. It need not be unique.' })
  name!: string;
}

export const NAMED = { ...VERSIONED, key: 'key', name: 'name', history: true, fields: { history: 'history' } } as const;

/** What the lists of categories, people and items can be asked, with these further text properties. */
export function questionsAbout<More extends string = never>(
  ...more: More[]
): Record<'where' | 'sort' | 'stats', (keyof NamedRecord | More)[]> {
  return {
    where: ['id', 'key', 'name', ...more, 'createdAt', 'updatedAt', 'attributes'],
    sort: ['name', 'key', ...more, 'createdAt', 'updatedAt', 'attributes'],
    stats: ['attributes'],
  };
}

/** Says what is wrong before a constraint does, in the words of the API. Fields that are left out pass. */
export function checkNameAndKey({ name, key }: { name?: string | null; key?: string | null }): void {
  if (name !== undefined && !name?.trim()) throw new StemmaError('BAD_USER_INPUT', 'A name cannot be empty.');
  if (key === '') throw new StemmaError('BAD_USER_INPUT', 'A key cannot be empty. Use null for none.');
  if (key && [...key].length > MAX_KEY_LENGTH) {
    throw new StemmaError('BAD_USER_INPUT', `A key may have ${MAX_KEY_LENGTH} characters at most.`);
  }
}
