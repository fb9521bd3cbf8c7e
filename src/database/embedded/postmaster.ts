import { execFileSync } from 'node:child_process';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { accountFor } from './account';
import { type Address, answeringSocket, chooseAddress, listenSettings, readyAddress, SOCKET_FILE } from './address';
import { runnableBinaries } from './binaries';
import { createCluster } from './create-cluster';
import { clusterName, type DataFolder } from './data-folder';
import { findBackends, findPostmaster, signal } from './processes';
import { spawnInside } from './spawn-inside';
import { withStartLock } from './start-lock';

const POLL_MS = 25;
const LEFTOVER_TIMEOUT_MS = 30_000;
const MAX_LOG_BYTES = 10_000_000;

/**
 * Finds the cluster's server, or creates and starts it, and waits until it is ready. A restart passes the `previous`
 * address, which open connection pools still point at.
 */
export function ensurePostmaster(folder: DataFolder, previous?: Address): Promise<Address> {
  return withStartLock(folder.startLock, async () => {
    const exists = fs.existsSync(folder.cluster);
    if (!exists && previous) throw new Error(`${folder.cluster} is gone.`);
    const found =
      exists && ((await whenReady(folder, () => findPostmaster(folder))) ?? (await answeringSocket(folder)));
    if (found) return found;

    const account = accountFor(folder.cluster);
    const bin = runnableBinaries(account);
    if (exists) await clearLeftovers(folder);
    else await createCluster(folder, bin, account);
    if (account.uid !== undefined) takeOverFromRoot(folder.cluster, account.uid, account.gid!);

    const address = previous ?? (await chooseAddress(folder));
    const settings = [`cluster_name=${clusterName(folder)}`, ...listenSettings(address)];
    const log = openLog(folder);
    const logStart = fs.fstatSync(log).size;
    const command = [join(bin, 'postgres'), ...settings.flatMap((setting) => ['-c', setting])];
    const child = spawnInside(folder.cluster, account, command, ['ignore', log, log]);
    fs.closeSync(log);
    let running = true;
    child.on('exit', () => (running = false)).on('error', () => (running = false));
    child.unref();

    const started = await whenReady(folder, () => (running ? child.pid : undefined));
    if (started) return started;
    const output = fs.readFileSync(folder.log).subarray(logStart).toString();
    const reason = /(?:FATAL|PANIC): +(.*)/.exec(output)?.[1] ?? 'it exited';
    throw new Error(`The embedded PostgreSQL did not start: ${reason} (see ${folder.log})`);
  });
}

/** Asks for a fast shutdown, which rolls back what is open and writes a checkpoint, and waits for its end. */
export async function stopPostmaster(folder: DataFolder): Promise<void> {
  const pid = findPostmaster(folder);
  if (pid === undefined) return;
  if (process.platform === 'win32') execFileSync(join(runnableBinaries({}), 'pg_ctl'), ['kill', 'INT', String(pid)]);
  else signal(pid, 'SIGINT');
  while (findPostmaster(folder) === pid) await sleep(POLL_MS);
}

/** Has no time limit, since recovery takes as long as it takes. Gives nothing if the server ends first. */
async function whenReady(folder: DataFolder, postmaster: () => number | undefined): Promise<Address | undefined> {
  for (let pid = postmaster(); pid !== undefined; pid = postmaster()) {
    const address = readyAddress(folder, pid);
    if (address) return address;
    await sleep(POLL_MS);
  }
  return undefined;
}

/** For a cluster with no server. PostgreSQL takes a zombie, or a stranger with the recorded id, for a live one. */
async function clearLeftovers(folder: DataFolder): Promise<void> {
  const deadline = Date.now() + LEFTOVER_TIMEOUT_MS;
  for (let orphans = findBackends(folder); orphans.length > 0; orphans = findBackends(folder)) {
    if (Date.now() > deadline) throw new Error(`PostgreSQL's leftover process ${orphans[0]} does not end.`);
    for (const pid of orphans) signal(pid, 'SIGKILL');
    await sleep(POLL_MS);
  }
  for (const file of ['postmaster.pid', `${SOCKET_FILE}.lock`]) fs.rmSync(join(folder.cluster, file), { force: true });
}

/** A folder that root has copied or unpacked belongs to root, and PostgreSQL insists on owning its data. */
function takeOverFromRoot(cluster: string, uid: number, gid: number): void {
  if (fs.statSync(cluster).uid !== 0) return;
  // The folder itself goes last, so that the next start finishes the job if this one is cut short.
  const entries = [...fs.readdirSync(cluster, { recursive: true, encoding: 'utf8' }), '.'];
  for (const entry of entries) fs.lchownSync(join(cluster, entry), uid, gid);
  fs.chmodSync(cluster, 0o700);
}

function openLog({ log }: DataFolder): number {
  if ((fs.statSync(log, { throwIfNoEntry: false })?.size ?? 0) > MAX_LOG_BYTES) fs.renameSync(log, `${log}.old`);
  return fs.openSync(log, 'a', 0o600);
}
