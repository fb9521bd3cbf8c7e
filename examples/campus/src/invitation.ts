import { Entity, Enum, ManyToOne } from '@mikro-orm/postgresql';
import { links } from 'stemma-graphql';
import { Field, InputType, ObjectType, registerEnumType } from 'type-graphql';
import { Event, Member, Row } from './records';

enum Response {
  YES = 'yes',
  NO = 'no',
  MAYBE = 'maybe',
}
registerEnumType(Response, { name: 'Response' });

@Entity()
@ObjectType()
export class Invitation extends Row {
  @ManyToOne(() => Event)
  @Field(() => Event)
  event!: Event;

  @ManyToOne(() => Member)
  @Field(() => Member)
  guest!: Member;

  @Enum({ items: () => Response, nullable: true })
  @Field(() => Response, { nullable: true })
  response?: Response;
}

@InputType()
class InvitationValues {
  @Field(() => Response, { nullable: true })
  response?: Response;
}

export const invitations = links(Invitation, {
  from: 'event',
  to: 'guest',
  values: InvitationValues,
  fields: { outgoing: 'invitations', incoming: 'invitations' },
  mutations: { link: 'invite', update: 'respond' },
});
