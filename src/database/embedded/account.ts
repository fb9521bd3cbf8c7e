import { existsSync, readFileSync, statSync } from 'node:fs';

/** Who PostgreSQL's programs run as, in the form that `spawn` takes. Empty means the current user. */
export interface Account {
  uid?: number;
  gid?: number;
}

const NOBODY: Account = { uid: 65534, gid: 65534 };

/** PostgreSQL refuses to run as root, so root borrows the cluster's owner, or else an existing unprivileged user. */
export function accountFor(cluster?: string): Account {
  if (process.getuid?.() !== 0) return {};
  const owner = cluster === undefined ? undefined : statSync(cluster, { throwIfNoEntry: false });
  if (owner && owner.uid !== 0) return { uid: owner.uid, gid: owner.gid };
  // `postgres` comes first, because unrelated services share `nobody`.
  return findUser('postgres') ?? findUser('nobody') ?? NOBODY;
}

function findUser(name: string): Account | undefined {
  const lines = existsSync('/etc/passwd') ? readFileSync('/etc/passwd', 'utf8').split('\n') : [];
  const [, , uid, gid] = lines.find((line) => line.startsWith(`${name}:`))?.split(':') ?? [];
  return Number(uid) > 0 ? { uid: Number(uid), gid: Number(gid) } : undefined;
}
