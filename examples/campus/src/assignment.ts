import { Entity, ManyToOne } from '@mikro-orm/postgresql';
import { links } from 'stemma-graphql';
import { Field, ObjectType } from 'type-graphql';
import { Member, Place, Row, Subject } from './records';

/** A subject at a place. */
@Entity()
@ObjectType()
export class Offering extends Row {
  @ManyToOne(() => Subject)
  @Field(() => Subject)
  subject!: Subject;

  @ManyToOne(() => Place)
  @Field(() => Place)
  place!: Place;
}

/** A link that points at another link. */
@Entity()
export class Assignment extends Row {
  @ManyToOne(() => Member)
  teacher!: Member;

  @ManyToOne(() => Offering)
  offering!: Offering;
}

export const offerings = links(Offering, {
  from: 'subject',
  to: 'place',
  fields: { outgoing: 'offerings', incoming: 'offerings' },
  mutations: { link: 'offer', unlink: 'cancelOffering' },
});

export const assignments = links(Assignment, {
  from: 'teacher',
  to: 'offering',
  fields: { targets: 'teaches', sources: 'teachers' },
  mutations: { link: 'assign' },
});
