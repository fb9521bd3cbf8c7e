import type { GraphQLResolveInfo } from 'graphql';
import { Field, ID, InputType, ObjectType } from 'type-graphql';
import { loadOne, loadPage } from '../../core/loaders/load-field';
import type { Class } from '../../core/metadata/class';
import type { Operation, StemmaContext } from '../../core/operation/operation';
import { connectionType, PAGE_ARGS, type PageArgs } from '../../core/schema/connection';
import { defineField } from '../../core/schema/define-field';
import { sql } from '../../core/sql/sql';
import type { FieldTemplate } from '../shared/field-templates';
import { Change } from './change';
import { Commit } from './commits/commit';
import { allCommits, changesOfCommit, commitWith, requireCommitCursor } from './commits/commit-lists';
import { loadChanges } from './history-gone';

@InputType({ description: 'What to undo.' })
class RevertInput {
  @Field(() => ID, { nullable: false, description: "The commit's id." })
  commit!: string;
}

@ObjectType({ description: 'What a revert made.' })
class RevertPayload {
  commitId!: string;
}

/** The fields that lead to commits and from them. */
export function commitFields(roles: unknown[] | undefined): Class[] {
  return [
    defineField({
      on: Change,
      name: 'commit',
      type: () => Commit,
      description: 'The transaction that made this change.',
      resolve: (change, _args, operation, info) =>
        loadOne(operation, info, (change as Change).position, () => commitWith(operation.catalog, sql`position`)),
    }),
    defineField<PageArgs>({
      on: Commit,
      name: 'changes',
      roles,
      type: connectionType(Change),
      args: PAGE_ARGS,
      description: 'What it changed, in order.',
      resolve: (commit, args, operation, info) =>
        loadChanges(operation, info, (commit as Commit).number, args, () =>
          changesOfCommit({ catalog: operation.catalog, roles }),
        ),
    }),
    defineField({
      on: RevertPayload,
      name: 'commit',
      type: () => Commit,
      description: 'The commit that undid the other. To redo the change, revert this one.',
      resolve: (payload, _args, operation, info) =>
        loadOne(operation, info, (payload as RevertPayload).commitId.split('-')[0], () =>
          commitWith(operation.catalog, sql`id`),
        ),
    }),
  ];
}

export function commitsQuery(roles: unknown[] | undefined): FieldTemplate {
  return () => ({
    on: 'Query',
    roles,
    type: connectionType(Commit),
    args: PAGE_ARGS,
    description: 'The transactions that changed something, oldest first.',
    resolve: (_root, args: PageArgs, operation, info) =>
      loadPage(operation, info, undefined, args, async () => {
        if (args.after != null) await requireCommitCursor(operation, args.after);
        return allCommits({ catalog: operation.catalog, roles });
      }),
  });
}

type Revert = (
  operation: Operation,
  commit: string,
  context: StemmaContext,
  info: GraphQLResolveInfo,
) => Promise<string>;

export function revertMutation(roles: unknown[] | undefined, revert: Revert): FieldTemplate {
  return () => ({
    on: 'Mutation',
    roles,
    type: () => RevertPayload,
    args: { input: { type: () => RevertInput, description: 'What to undo.' } },
    description:
      'Undoes one commit as a new commit, wholly or not at all. Fails with VERSION_CONFLICT where that would overwrite or lose later work.',
    resolve: async (_root, { input }: { input: RevertInput }, operation, info, context) => ({
      commitId: await revert(operation, input.commit, context, info),
    }),
  });
}
