import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { clusterName, type DataFolder, readIfPresent } from './data-folder';

interface RunningProcess {
  pid: number;
  uid: number;
  command: string;
}

export function isAlive(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

/** The cluster's server, if it runs. The pid file alone proves nothing: after a crash its number may be anyone's. */
export function findPostmaster(folder: DataFolder): number | undefined {
  if (process.platform === 'win32') {
    const pid = parseInt(readIfPresent(join(folder.cluster, 'postmaster.pid')) ?? '');
    return pid > 0 && isAlive(pid) ? pid : undefined;
  }
  const argument = ` cluster_name=${clusterName(folder)}`;
  const marked = ownedProcesses(folder).filter(({ command }) => command.includes(argument));
  // A child that has just been forked still shows the server's command line.
  const recorded = parseInt(readIfPresent(join(folder.cluster, 'postmaster.pid')) ?? '');
  return (marked.find(({ pid }) => pid === recorded) ?? marked[0])?.pid;
}

/** The server's children, which PostgreSQL labels with the cluster's name. A busy one outlives a killed server. */
export function findBackends(folder: DataFolder): number[] {
  if (process.platform === 'win32') return [];
  const label = `postgres: ${clusterName(folder)}: `;
  return ownedProcesses(folder).flatMap(({ pid, command }) => (command.startsWith(label) ? [pid] : []));
}

export function signal(pid: number, name: NodeJS.Signals): void {
  try {
    process.kill(pid, name);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ESRCH') throw error;
  }
}

function ownedProcesses({ cluster }: DataFolder): RunningProcess[] {
  const owner = statSync(cluster).uid;
  return (process.platform === 'linux' ? listFromProc() : listFromPs()).filter(({ uid }) => uid === owner);
}

/** Slim container images have no `ps`. */
function listFromProc(): RunningProcess[] {
  return readdirSync('/proc').flatMap((name) => {
    if (!/^\d+$/.test(name)) return [];
    try {
      const command = readFileSync(`/proc/${name}/cmdline`, 'utf8').replaceAll('\0', ' ');
      return [{ pid: Number(name), uid: statSync(`/proc/${name}`).uid, command }];
    } catch {
      return []; // It has just ended.
    }
  });
}

function listFromPs(): RunningProcess[] {
  const listing = execFileSync('ps', ['-axww', '-o', 'pid=,uid=,command='], { encoding: 'utf8', maxBuffer: Infinity });
  return [...listing.matchAll(/^ *(\d+) +(\d+) +(.*)$/gm)].map(([, pid, uid, command]) => ({
    pid: Number(pid),
    uid: Number(uid),
    command,
  }));
}
