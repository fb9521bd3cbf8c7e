import { setTimeout as sleep } from 'node:timers/promises';

/** Asks again and again until `condition` gives something truthy, and returns that. */
export async function waitFor<T>(condition: () => T | Promise<T>, timeoutMs = 60_000): Promise<NonNullable<T>> {
  const deadline = Date.now() + timeoutMs;
  for (;;) {
    const value = await condition();
    if (value) return value;
    if (Date.now() > deadline) throw new Error(`Gave up waiting for ${condition}`);
    await sleep(25);
  }
}
