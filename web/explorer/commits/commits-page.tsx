import { useApolloClient } from '@apollo/client/react';
import { useState, type ReactNode } from 'react';
import { useEditLog } from '../edits/use-edit';
import {
  CommitsDocument,
  FollowingChangesDocument,
  type CommitChangeFragment,
  type CommitsQuery,
} from '../generated/operations';
import { ChangeSummary } from '../records/change-summary';
import { RecordLink } from '../records/record-link';
import { ActionButton } from '../ui/action-button';
import { Card } from '../ui/card';
import { formatNumber, formatTime } from '../ui/format';
import { MoreButton } from '../ui/more-button';
import { useLiveQuery } from '../ui/use-live-query';

type Commit = CommitsQuery['commits']['nodes'][number];

/** Every commit, by anyone, the latest first. */
export function CommitsPage(): ReactNode {
  const { data, fallback, fetchMore } = useLiveQuery(CommitsDocument, {});
  const commits = data?.commits;
  return (
    <main className="detail alone" tabIndex={0}>
      <title>Changes · Stemma</title>
      <h1>Changes</h1>
      <Card title="Commits">
        {!commits && fallback}
        {commits?.nodes.length === 0 && <p className="muted">No changes are on record.</p>}
        <ol className="commits">
          {commits?.nodes.toReversed().map((commit) => (
            <CommitRow key={commit.id} commit={commit} />
          ))}
        </ol>
        {commits?.pageInfo.hasPreviousPage && (
          <MoreButton label="Show older" load={() => fetchMore({ before: commits.pageInfo.startCursor })} />
        )}
      </Card>
    </main>
  );
}

function CommitRow({ commit }: { commit: Commit }): ReactNode {
  const client = useApolloClient();
  const log = useEditLog();
  const [further, setFurther] = useState<CommitChangeFragment[]>([]);
  const changes = [...commit.changes.nodes, ...further];
  const hidden = commit.changes.totalCount - changes.length;

  async function showMore(): Promise<void> {
    const variables = { after: changes.at(-1)!.cursor, first: Math.min(hidden, 50) };
    const { data } = await client.query({ query: FollowingChangesDocument, variables, fetchPolicy: 'no-cache' });
    setFurther([...further, ...data!.changes.nodes]);
  }

  const revert = (): unknown =>
    log
      .revert(commit.id, `Reverted the commit ${commit.id}`)
      .catch((error: unknown) => log.show({ text: `The commit ${commit.id} was not reverted`, error }));

  return (
    <li aria-label={`Commit ${commit.id}`}>
      <div>
        <p className="note">
          <time dateTime={commit.at}>{formatTime(commit.at)}</time>
          {commit.actor && ` · ${commit.actor}`} · <code>{commit.id}</code>
        </p>
        <ul>
          {changes.map((change) => (
            <li key={change.cursor}>
              <Subject change={change} />: <ChangeSummary change={change} recordId={change.nodeId} />
            </li>
          ))}
        </ul>
        {hidden > 0 && <MoreButton label={`and ${formatNumber(hidden)} more`} load={showMore} />}
      </div>
      <ActionButton icon="undo" label="Revert" onClick={revert} />
    </li>
  );
}

function Subject({ change: { node, nodeType, link, before, after } }: { change: CommitChangeFragment }): ReactNode {
  if (node && 'name' in node) return <RecordLink record={node} />;
  if (nodeType === 'Relationship') return 'A connection';
  const name = link ? undefined : (after ?? before)?.name;
  return typeof name === 'string' ? name : 'A deleted record';
}
