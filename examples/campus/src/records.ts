import { Entity, PrimaryKey, Property } from '@mikro-orm/postgresql';
import { record } from 'stemma-graphql';
import { Field, ID, ObjectType } from 'type-graphql';

@Entity({ abstract: true })
@ObjectType()
export abstract class Row {
  @PrimaryKey({ type: 'integer' })
  @Field(() => ID)
  id!: number;
}

@Entity({ abstract: true })
@ObjectType()
abstract class Named extends Row {
  @Property({ type: 'text', unique: true })
  @Field(() => String)
  name!: string;
}

@Entity()
@ObjectType()
export class Member extends Named {}

@Entity()
@ObjectType()
export class Course extends Named {}

@Entity()
@ObjectType()
export class Event extends Named {}

@Entity()
@ObjectType()
export class Workgroup extends Named {}

@Entity()
@ObjectType()
export class Subject extends Named {}

@Entity()
@ObjectType()
export class Place extends Named {}

// Names are unique here, so they serve as keys too.
const named = { key: 'name', name: 'name' } as const;

export const records = [
  record(Member, { ...named, queries: { one: 'member', all: 'members' }, fields: { history: 'history' } }),
  record(Course, { ...named, queries: { one: 'course', all: 'courses' } }),
  record(Event, { ...named, queries: { one: 'event' } }),
  record(Workgroup, { ...named, queries: { one: 'workgroup' } }),
  record(Subject, { ...named, queries: { one: 'subject' } }),
  record(Place, { ...named, queries: { one: 'place' } }),
];
