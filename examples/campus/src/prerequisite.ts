import { Entity, ManyToOne } from '@mikro-orm/postgresql';
import { graph } from 'stemma-graphql';
import { Course } from './records';

@Entity()
export class Prerequisite {
  @ManyToOne(() => Course, { primary: true })
  first!: Course;

  @ManyToOne(() => Course, { primary: true })
  later!: Course;
}

export const prerequisites = graph(Course, {
  link: Prerequisite,
  parent: 'first',
  child: 'later',
  fields: { parents: 'requires', children: 'unlocks', ancestors: 'allRequired' },
  mutations: { link: 'addPrerequisite', unlink: 'removePrerequisite' },
});
