import { Entity, ManyToOne, PrimaryKey, Property } from '@mikro-orm/postgresql';
import { Field, Int, ObjectType } from 'type-graphql';
import { tree } from '../../src';

/** An application's own entity, with columns whose text depends on the server's settings. */
@Entity()
@ObjectType()
export class Folder {
  @PrimaryKey({ type: 'integer' })
  @Field(() => Int)
  id!: number;

  @ManyToOne(() => Folder, { nullable: true })
  parent?: Folder;

  @Property({ type: 'datetime', nullable: true })
  @Field(() => Date, { nullable: true })
  openedAt?: Date;

  @Property({ type: 'double', runtimeType: 'number', nullable: true })
  @Field(() => Number, { nullable: true })
  weight?: number;
}

export const folders = tree(Folder, {
  parent: 'parent',
  fields: { parent: 'parent', children: 'children' },
  queries: { roots: 'folders' },
  mutations: { move: 'moveFolder' },
});

export const MOVE_FOLDER = 'mutation { moveFolder(record: { id: 2 }, to: { id: 1 }) { record { parent { id } } } }';
