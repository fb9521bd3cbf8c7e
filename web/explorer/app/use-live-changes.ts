import type { ApolloClient } from '@apollo/client';
import { useApolloClient } from '@apollo/client/react';
import { useEffect, useState } from 'react';
import type { EditLog } from '../edits/edit-log';
import { useEditLog } from '../edits/use-edit';
import {
  AnythingChangedDocument,
  ChangedDocument,
  LatestChangeDocument,
  type ChangedSubscription,
} from '../generated/operations';

export type LiveStatus = 'connecting' | 'live' | 'offline';

/** With more changes a second than this, as in an import, it is cheaper to skip them and read everything again. */
const floodSize = 50;
const pauseMs = 1000;
/** The changes of one commit arrive one by one, within about this time. */
const gatherMs = 30;

/**
 * Gives changes to the cache together, so that each query is fetched again only once. This tab's own are left out. Which
 * those are is known once its running edits have been answered.
 */
function gatherChanges(client: ApolloClient, log: EditLog): (data: ChangedSubscription) => void {
  const waiting: ChangedSubscription[] = [];
  async function write(): Promise<void> {
    const foreign = waiting.splice(0).filter(({ changed }) => !log.ownCommits.has(changed.commit.id));
    client.cache.batch({
      update(cache) {
        for (const data of foreign) cache.writeQuery({ id: 'ROOT_SUBSCRIPTION', query: ChangedDocument, data });
      },
    });
  }
  return (data) => waiting.push(data) === 1 && setTimeout(() => void log.inTurn(write), gatherMs);
}

async function latestCursor(client: ApolloClient): Promise<string | undefined> {
  const { data } = await client.query({ query: LatestChangeDocument, fetchPolicy: 'no-cache' });
  return data?.changes.nodes[0]?.cursor;
}

/** Follows the feed from `after`. Resolves when everything should be read again; rejects when the connection ends. */
function follow(client: ApolloClient, log: EditLog, after: string | undefined, signal: AbortSignal): Promise<void> {
  return new Promise((resolve, reject) => {
    let arrivals: number[] = [];
    const gather = gatherChanges(client, log);
    const subscription = client
      .subscribe({ query: ChangedDocument, variables: { after }, fetchPolicy: 'no-cache' })
      .subscribe({
        next({ data, error }) {
          if (data) gather(data);
          arrivals = [...arrivals.filter((time) => time > Date.now() - 1000), Date.now()];
          if (!error && arrivals.length <= floodSize) return;
          subscription.unsubscribe();
          if (error) reject(error);
          else resolve();
        },
        complete: () => reject(new Error('The server ended the subscription.')),
      });
    signal.addEventListener('abort', () => subscription.unsubscribe());
    if (after) return;

    // An empty history has no cursor to go on from, so a commit just before the subscription starts would be missed.
    // History is therefore polled until it has a first change.
    async function endAtFirstChange(): Promise<void> {
      if (!(await latestCursor(client).catch(() => undefined))) return;
      subscription.unsubscribe();
      resolve();
    }
    const timer = setInterval(() => void endAtFirstChange(), pauseMs);
    subscription.add(() => clearInterval(timer));
  });
}

function catchUp(client: ApolloClient): void {
  const data = { changed: { __typename: 'Change', cursor: '' } } as const;
  client.writeQuery({ id: 'ROOT_SUBSCRIPTION', query: AnythingChangedDocument, data });
  for (const query of client.getObservableQueries('active')) {
    // If it fails again, the query shows that itself.
    if (query.getCurrentResult().error) query.refetch().catch(() => {});
  }
}

/** Keeps the cache in step with the server. The type policies do the work; this only keeps the feed running. */
export function useLiveChanges(): LiveStatus {
  const client = useApolloClient();
  const log = useEditLog();
  const [status, setStatus] = useState<LiveStatus>('connecting');

  useEffect(() => {
    const controller = new AbortController();
    async function run(): Promise<void> {
      for (let isFirst = true; !controller.signal.aborted; isFirst = false) {
        try {
          // The cursor comes before any other read, so that no change falls between the two.
          const cursor = await latestCursor(client);
          if (!isFirst) catchUp(client);
          setStatus('live');
          await follow(client, log, cursor, controller.signal);
        } catch {
          setStatus('offline');
        }
        await new Promise((resolve) => setTimeout(resolve, pauseMs));
      }
    }
    void run();
    return () => controller.abort();
  }, [client, log]);

  return status;
}
