import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { basename, join } from 'node:path';
import { text } from 'node:stream/consumers';
import type { Account } from './account';
import type { DataFolder } from './data-folder';
import { spawnInside } from './spawn-inside';

export const ROLE = 'stemma';
const DRAFT_PREFIX = 'postgres.new-';

/** Written to postgresql.conf, where users can change them. */
const SETTINGS = `
# Stemma's defaults
jit = off                  # compiling costs more than any of its queries saves
shared_buffers = 256MB
work_mem = 16MB            # walks keep the visited records in a hash table
maintenance_work_mem = 128MB
max_wal_size = 4GB         # a bulk import should not force checkpoints
random_page_cost = 1.1
dynamic_shared_memory_type = ${process.platform === 'linux' ? 'sysv' : 'mmap'}  # containers have a tiny /dev/shm
log_min_messages = log     # refused writes are routine, and would put users' data in the log
log_checkpoints = off
`;

/**
 * Case and order come from PostgreSQL's built-in locale, whatever the host has. Only pg_trgm still asks the C
 * library what a letter is; under plain C it gives the same answers, but its index cannot narrow non-ASCII searches.
 */
const CHARACTER_CLASSES = ['C.UTF-8', 'en_US.UTF-8', 'C'];

/** Builds the cluster under another name and then renames it, so that a cluster that exists is whole. */
export async function createCluster(folder: DataFolder, bin: string, account: Account): Promise<void> {
  const password = randomBytes(24).toString('hex');
  let failure: string | undefined;
  for (const characterClasses of CHARACTER_CLASSES) {
    removeDrafts(folder);
    const draft = fs.mkdtempSync(join(folder.root, DRAFT_PREFIX));
    handOver(draft, account);
    failure = await runInitdb(draft, bin, account, characterClasses);
    if (failure?.includes('locale')) continue;
    failure ??= await setPassword(draft, bin, account, password);
    if (failure !== undefined) break;

    const passwordFile = join(draft, basename(folder.passwordFile));
    fs.writeFileSync(passwordFile, password, { mode: 0o600, flush: true });
    handOver(passwordFile, account);
    fs.appendFileSync(join(draft, 'postgresql.conf'), SETTINGS, { flush: true });
    fs.renameSync(draft, folder.cluster);
    return;
  }
  removeDrafts(folder);
  throw new Error(`Cannot create a database in ${folder.root}: ${failure}`);
}

function runInitdb(draft: string, bin: string, account: Account, characters: string): Promise<string | undefined> {
  const locale = ['--locale-provider=builtin', '--builtin-locale=C.UTF-8', '--locale=C', `--lc-ctype=${characters}`];
  return run(draft, account, [
    join(bin, 'initdb'),
    `--username=${ROLE}`,
    '--auth=reject',
    '--encoding=UTF8',
    ...locale,
  ]);
}

/** Through standard input, since initdb takes a password only from a file that the account could not reach. */
function setPassword(draft: string, bin: string, account: Account, password: string): Promise<string | undefined> {
  const rules = [`local all all scram-sha-256`, `host all all 127.0.0.1/32 scram-sha-256`];
  fs.writeFileSync(join(draft, 'pg_hba.conf'), `${rules.join('\n')}\n`, { flush: true });
  // The password is random, so stretching it would only slow each connection down.
  const sql = `set scram_iterations = 1; alter role ${ROLE} password '${password}'\n`;
  return run(draft, account, [join(bin, 'postgres'), '--single', '-c', 'exit_on_error=on', 'postgres'], sql);
}

/** Gives the program's complaint if it fails. */
async function run(draft: string, account: Account, command: string[], input = ''): Promise<string | undefined> {
  const child = spawnInside(draft, account, command, ['pipe', 'ignore', 'pipe']);
  child.stdin!.on('error', () => {}).end(input);
  const [stderr, [code]] = await Promise.all([text(child.stderr!), once(child, 'close')]);
  return code === 0 ? undefined : (/(?:error|FATAL): +(.*)/.exec(stderr)?.[1] ?? stderr.trim());
}

function handOver(path: string, { uid, gid }: Account): void {
  if (uid !== undefined && gid !== undefined) fs.chownSync(path, uid, gid);
}

function removeDrafts({ root }: DataFolder): void {
  for (const name of fs.readdirSync(root).filter((entry) => entry.startsWith(DRAFT_PREFIX))) {
    fs.rmSync(join(root, name), { recursive: true, force: true, maxRetries: 20 });
  }
}
