import { Entity, ManyToOne, Property } from '@mikro-orm/postgresql';
import { links } from 'stemma-graphql';
import { Field, Float, InputType, ObjectType } from 'type-graphql';
import { Course, Member } from './records';

/** Its primary key is its two ends, as in many join tables. */
@Entity()
@ObjectType()
export class Enrolment {
  @ManyToOne(() => Member, { primary: true })
  @Field(() => Member)
  student!: Member;

  @ManyToOne(() => Course, { primary: true })
  @Field(() => Course)
  course!: Course;

  @Property({ type: 'double', nullable: true })
  @Field(() => Float, { nullable: true })
  grade?: number;

  @Property({ type: 'datetime' })
  @Field(() => Date)
  enrolledAt: Date = new Date();
}

@InputType()
class EnrolmentValues {
  @Field(() => Float, { nullable: true })
  grade?: number;

  @Field(() => Date, { nullable: true })
  enrolledAt?: Date;
}

export const enrolments = links(Enrolment, {
  from: 'student',
  to: 'course',
  values: EnrolmentValues,
  history: true,
  fields: { outgoing: 'enrolments', incoming: 'enrolments', targets: 'courses', sources: 'students' },
  mutations: { link: 'enrol', update: 'grade', unlink: 'withdraw' },
});
