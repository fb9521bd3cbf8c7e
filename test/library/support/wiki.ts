import { Entity, Filter, ManyToOne, PrimaryKey, Property } from '@mikro-orm/postgresql';
import { Authorized, Ctx, Field, FieldResolver, ID, Int, ObjectType, Resolver, Root } from 'type-graphql';
import { links, record, timeTravel, tree, type StemmaContext } from '../../../src';

// A model with history, whose columns are of other kinds than the built-in model's.

@Entity()
@Filter({ name: 'tenant', cond: ({ tenant }) => (tenant ? { tenant } : {}), default: true })
@ObjectType()
export class Page {
  @PrimaryKey({ type: 'text' })
  @Field(() => ID)
  slug!: string;

  @Property({ type: 'text' })
  tenant!: string;

  @Property({ type: 'string', length: 40 })
  @Field(() => String)
  title!: string;

  @Property({ type: 'array', defaultRaw: "'{}'" })
  @Field(() => [String])
  tags!: string[];

  @Property({ type: 'datetime', defaultRaw: 'now()' })
  writtenAt!: Date;

  @Property({ type: 'integer', nullable: true })
  @Authorized('accountant')
  @Field(() => Int, { nullable: true })
  fee?: number;

  @Property({ type: 'string', columnType: 'numeric', nullable: true })
  rank?: string;

  @ManyToOne(() => Page, { nullable: true, deleteRule: 'cascade' })
  above?: Page;

  @Field(() => String)
  get shouted(): string {
    return this.title.toUpperCase();
  }
}

@Entity()
export class Citation {
  @ManyToOne(() => Page, { primary: true, deleteRule: 'cascade' })
  source!: Page;

  @ManyToOne(() => Page, { primary: true, deleteRule: 'cascade' })
  target!: Page;
}

/** It has no history. */
@Entity()
@ObjectType()
export class Visit {
  @PrimaryKey({ type: 'integer' })
  @Field(() => ID)
  id!: number;

  @ManyToOne(() => Page, { deleteRule: 'cascade' })
  page!: Page;
}

@Resolver(() => Page)
export class PageResolver {
  @FieldResolver(() => Int)
  belowCount(@Root() page: Page, @Ctx() { stemma }: StemmaContext) {
    return stemma.em.count(Page, { above: page.slug });
  }

  @FieldResolver(() => Int, { nullable: true })
  visitCount(@Root() page: Page, @Ctx() { stemma }: StemmaContext) {
    return stemma.em.count(Visit, { page: page.slug });
  }
}

export const entities = [Page, Citation, Visit];
export const withoutTimeTravel = [
  record(Page, { name: 'title', history: true, queries: { one: 'page', all: 'pages' } }),
  record(Visit, { queries: { all: 'visits' } }),
  tree(Page, {
    parent: 'above',
    position: 'rank',
    history: true,
    fields: { children: 'below', path: 'trail' },
    mutations: { move: 'movePage', delete: 'deletePage' },
    authorized: { write: ['editor'] },
  }),
  links(Citation, { from: 'source', to: 'target', history: true, fields: { targets: 'cites' } }),
];
export const declarations = [
  ...withoutTimeTravel,
  timeTravel({ queries: { commits: 'edits' }, mutations: { revert: 'undo' } }),
];
