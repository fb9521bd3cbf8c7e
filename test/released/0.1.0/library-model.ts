// A program written against this release, with a declaration of every kind. It is a fixture, so it never changes.
import { Entity, ManyToOne, OneToOne, PrimaryKey, Property } from '@mikro-orm/postgresql';
import { JSONObjectResolver } from 'graphql-scalars';
import { Arg, Ctx, Field, ID, InputType, Int, Mutation, ObjectType, Resolver } from 'type-graphql';
import { chain, changeFeed, graph, links, Node, record, tree, type StemmaContext } from '../../../src';

@Entity()
@ObjectType({ implements: Node })
class Folder {
  @PrimaryKey({ type: 'integer' })
  id!: number;

  @Property({ type: 'text', unique: true })
  @Field(() => String)
  slug!: string;

  @Property({ type: 'text' })
  @Field(() => String)
  title!: string;

  @Property({ type: 'json', defaultRaw: `'{}'` })
  @Field(() => JSONObjectResolver)
  details?: object;

  @Property({ type: 'integer', default: 1 })
  @Field(() => Int)
  revision?: number;

  @Property({ type: 'datetime', defaultRaw: 'now()' })
  @Field(() => Date)
  editedAt?: Date;

  @Property({ type: 'string', columnType: 'numeric', nullable: true })
  place?: string;

  @ManyToOne(() => Folder, { nullable: true })
  parent?: Folder;
}

@Entity({ schema: 'Word List' })
@ObjectType()
class Topic {
  @PrimaryKey({ type: 'text' })
  @Field(() => ID)
  code!: string;
}

@Entity({ schema: 'Word List' })
@ObjectType()
class TopicLink {
  @PrimaryKey({ type: 'integer' })
  id!: number;

  @ManyToOne(() => Topic, { nullable: true, deleteRule: 'cascade' })
  broader?: Topic;

  @ManyToOne(() => Topic, { deleteRule: 'cascade' })
  narrower!: Topic;

  @Property({ type: 'string', columnType: 'numeric', nullable: true })
  place?: string;

  @Property({ type: 'integer', autoincrement: true })
  rank?: number;

  @Property({ type: 'text', default: 'kind of' })
  @Field(() => String)
  sense?: string;
}

@Entity()
@ObjectType()
class Lesson {
  @PrimaryKey({ type: 'integer' })
  @Field(() => ID)
  id!: number;

  @OneToOne(() => Lesson, { nullable: true })
  previous?: Lesson;
}

@Entity()
@ObjectType()
class Shortcut {
  @PrimaryKey({ type: 'integer' })
  @Field(() => ID)
  id!: number;

  @ManyToOne(() => Folder, { deleteRule: 'cascade' })
  origin!: Folder;

  @ManyToOne(() => Folder, { deleteRule: 'cascade' })
  target!: Folder;

  @Property({ type: 'text' })
  @Field(() => String)
  label!: string;
}

@InputType()
class ShortcutValues {
  @Field(() => String)
  label!: string;
}

const folders = record(Folder, {
  key: 'slug',
  name: 'title',
  attributes: 'details',
  version: 'revision',
  updatedAt: 'editedAt',
  history: true,
  fields: { history: 'history' },
  queries: { one: 'folder', all: 'folders' },
});

const folderTree = tree(Folder, {
  parent: 'parent',
  position: 'place',
  history: true,
  fields: {
    parent: 'parent',
    children: 'children',
    siblings: 'siblings',
    ancestors: 'ancestors',
    descendants: 'descendants',
    path: 'path',
    depth: 'depth',
    isAncestorOf: 'isAncestorOf',
    cascadeCount: 'cascadeCount',
  },
  queries: { roots: 'topFolders', commonAncestors: 'commonFolders' },
  mutations: { move: 'moveFolder', delete: 'deleteFolder' },
});

@Resolver()
class FolderResolver {
  @Mutation(() => Folder)
  addFolder(
    @Ctx() { stemma }: StemmaContext,
    @Arg('title', () => String) title: string,
    @Arg('into', () => String) into: string,
  ) {
    return stemma.write(async () => {
      const { parent, position } = await folderTree.place(stemma, { parent: { key: into }, position: { index: 0 } });
      return stemma.em.create(Folder, { slug: title.toLowerCase(), title, parent: Number(parent), place: position });
    });
  }

  @Mutation(() => Folder)
  renameFolder(
    @Ctx() { stemma }: StemmaContext,
    @Arg('key', () => String) key: string,
    @Arg('title', () => String) title: string,
    @Arg('revision', () => Int) revision: number,
  ) {
    return folders.update(stemma, { key }, { title, details: { renamed: true } }, revision);
  }

  @Mutation(() => ID)
  dropFolder(@Ctx() { stemma }: StemmaContext, @Arg('key', () => String) key: string) {
    return folders.delete(stemma, { key });
  }
}

export const entities = [Folder, Topic, TopicLink, Lesson, Shortcut];
export const resolvers = [FolderResolver];
export const declarations = [
  folders,
  folderTree,
  record(Topic, { queries: { one: 'topic', all: 'topics' } }),
  graph(Topic, {
    link: TopicLink,
    parent: 'broader',
    child: 'narrower',
    position: 'place',
    parentOrder: 'rank',
    edge: ['sense'],
    maxParents: { count: 2 },
    history: true,
    fields: { parent: 'main', parents: 'broader', children: 'narrower', ancestors: 'above', descendants: 'below' },
    queries: { roots: 'topTopics' },
    mutations: { link: 'linkTopic', unlink: 'unlinkTopic', move: 'moveTopic', delete: 'deleteTopic' },
  }),
  record(Lesson, { queries: { all: 'lessons' } }),
  chain(Lesson, {
    previous: 'previous',
    history: true,
    fields: { previous: 'previous', next: 'next', series: 'course' },
    mutations: { move: 'moveLesson', delete: 'deleteLesson' },
  }),
  links(Shortcut, {
    from: 'origin',
    to: 'target',
    uniquePer: ['label'],
    values: ShortcutValues,
    history: true,
    fields: { outgoing: 'shortcuts', incoming: 'backlinks', targets: 'targets', sources: 'sources' },
    mutations: { link: 'addShortcut', update: 'relabelShortcut', unlink: 'removeShortcut' },
  }),
  changeFeed({ query: 'changes', subscription: 'changed', under: folderTree }),
];
