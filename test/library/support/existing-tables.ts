import {
  BigIntType,
  Collection,
  Entity,
  ManyToOne,
  OneToMany,
  OneToOne,
  PrimaryKey,
  Property,
  wrap,
  type Ref,
} from '@mikro-orm/postgresql';
import { Arg, Ctx, Field, FieldResolver, ID, Int, Mutation, ObjectType, Resolver, Root } from 'type-graphql';
import { chain, graph, Needs, record, tree, type StemmaContext } from '../../../src';

@Entity({ schema: 'My Files', tableName: 'Folder List' })
@ObjectType()
export class Folder {
  @PrimaryKey({ type: 'integer', fieldName: 'Folder No' })
  @Field(() => Int)
  number!: number;

  @Property({ type: 'string', fieldName: 'Title' })
  @Field(() => String, { name: 'label' })
  title!: string;

  @Property({ type: 'string', columnType: 'numeric', nullable: true })
  sortOrder?: string;

  @ManyToOne(() => Folder, { fieldName: 'parent_id', nullable: true, ref: true, deleteRule: 'cascade' })
  container?: Ref<Folder>;

  @OneToMany(() => Folder, (folder) => folder.container)
  contents = new Collection<Folder>(this);
}

@Entity()
@ObjectType()
export class Term {
  @PrimaryKey({ type: 'string', length: 8 })
  @Field(() => ID)
  code!: string;
}

@Entity()
export class TermLink {
  @ManyToOne(() => Term, { primary: true })
  broader!: Term;

  @ManyToOne(() => Term, { primary: true })
  narrower!: Term;
}

@Entity()
@ObjectType()
export class Episode {
  @PrimaryKey({ type: new BigIntType('bigint') })
  id!: bigint;

  @Property({ type: 'datetime' })
  @Field(() => Date)
  aired!: Date;

  @OneToOne(() => Episode, { nullable: true })
  @Field(() => Episode, { nullable: true })
  before?: Episode;

  @Field(() => String)
  get number(): string {
    return String(this.id);
  }
}

export const seen: Folder[] = [];

@Resolver(() => Folder)
export class FolderResolver {
  @FieldResolver(() => Int)
  contentCount(@Root() folder: Folder) {
    return folder.contents.loadCount();
  }

  @Needs('title')
  @FieldResolver(() => String)
  shout(@Root() folder: Folder) {
    seen.push(folder);
    return folder.title.toUpperCase();
  }

  @Needs()
  @FieldResolver(() => Boolean)
  async becomesManaged(@Root() folder: Folder, @Ctx() { stemma }: StemmaContext) {
    const managed = await stemma.managed(folder);
    return (
      managed === folder && wrap(folder).isInitialized() && (await stemma.em.findOne(Folder, folder.number)) === folder
    );
  }

  @Mutation(() => Folder)
  async file(
    @Ctx() { stemma }: StemmaContext,
    @Arg('title', () => String) title: string,
    @Arg('into', () => Int) into: number,
  ) {
    const folder = stemma.em.create(Folder, { title });
    await stemma.em.flush();
    await folders.move(stemma, {
      record: { id: String(folder.number) },
      to: { id: String(into) },
      position: { index: 0 },
    });
    return folder;
  }
}

const folders = tree(Folder, {
  parent: 'container',
  position: 'sortOrder',
  fields: {
    parent: 'container',
    children: 'subfolders',
    siblings: 'beside',
    descendants: 'allBelow',
    path: 'breadcrumbs',
  },
  queries: { roots: 'drives' },
  mutations: { move: 'moveFolder', delete: 'deleteFolder' },
});
export const declarations = [
  folders,
  record(Folder, { name: 'title', queries: { one: 'folder' } }),
  record(Term, { queries: { one: 'term' } }),
  graph(Term, {
    link: TermLink,
    parent: 'broader',
    child: 'narrower',
    history: true,
    fields: { parents: 'broader', children: 'narrower', ancestors: 'allBroader' },
    queries: { roots: 'topTerms' },
    mutations: { link: 'linkTerm', unlink: 'unlinkTerm', move: 'moveTerm', delete: 'deleteTerm' },
  }),
  record(Episode, { queries: { one: 'episode' } }),
  chain(Episode, {
    previous: 'before',
    fields: { previous: 'before', series: 'season' },
    mutations: { move: 'moveEpisode', delete: 'deleteEpisode' },
  }),
];

export const BIG = 9007199254740993n;
export const SEED = `
  insert into "My Files"."Folder List" ("Title", parent_id) values ('home', null), ('music', 1), ('work', 1), ('taxes', 3), ('usb', null);
  insert into term values ('a'), ('b"\\,'), ('c'), ('d');
  insert into term_link values ('a', 'b"\\,'), ('a', 'c'), ('b"\\,', 'd'), ('c', 'd');
  insert into episode values (${BIG}, '2020-01-02T03:04:05Z', null), (2, now(), ${BIG}), (3, now(), 2);`;
