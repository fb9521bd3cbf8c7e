import { Entity, ManyToOne, Property } from '@mikro-orm/postgresql';
import { links } from 'stemma-graphql';
import { Field, InputType, ObjectType } from 'type-graphql';
import { Member, Row, Workgroup } from './records';

@Entity()
@ObjectType()
export class Membership extends Row {
  @ManyToOne(() => Member)
  @Field(() => Member)
  member!: Member;

  @ManyToOne(() => Workgroup)
  @Field(() => Workgroup)
  workgroup!: Workgroup;

  @Property({ type: 'text' })
  @Field(() => String)
  role!: string;
}

@InputType()
class MembershipValues {
  @Field(() => String)
  role!: string;
}

export const memberships = links(Membership, {
  from: 'member',
  to: 'workgroup',
  // One person may hold several roles in a group, but each only once.
  uniquePer: ['role'],
  values: MembershipValues,
  fields: { outgoing: 'roles', incoming: 'roles', sources: 'members' },
  mutations: { link: 'join', unlink: 'leave' },
});
