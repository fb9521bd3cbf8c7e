// What an example in a doc comment may use without declaring or importing it. All else it must import, as a user would.
import type { MikroORM } from '@mikro-orm/postgresql';
import type { GraphQLResolveInfo } from 'graphql';
import type { Chain, Graph, Hierarchy, Links, Operation, Records } from 'stemma-graphql';

export declare class Employee {
  id: number;
  email: string;
  name: string;
  profile: Record<string, unknown>;
  version: number;
  rank?: string;
  manager?: Employee;
}

export declare class Course {
  id: number;
  title: string;
}

export declare class Prerequisite {
  required: Course;
  course: Course;
}

export declare class Lesson {
  id: number;
  previous?: Lesson;
}

export declare class Mentorship {
  id: number;
  mentor: Employee;
  mentee: Employee;
  topic: string;
}

export declare const employees: Records<Employee>;
export declare const reporting: Hierarchy<Employee>;
export declare const prerequisites: Graph<Course>;
export declare const lessons: Chain<Lesson>;
export declare const mentorships: Links<Mentorship, Employee>;

export declare const orm: MikroORM;
export declare const databaseUrl: string;

/** `context.stemma` and the fourth argument of a resolver. */
export declare const stemma: Operation;
export declare const info: GraphQLResolveInfo;
