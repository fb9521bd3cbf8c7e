import { setFlagsFromString } from 'node:v8';

/**
 * V8 notes where in the code long-lived objects are made, and then makes the next ones there in the old heap. A few slow
 * requests mislead it for good: all that later requests read then outlives them, and the collector's work triples.
 */
export function tuneForServing(): void {
  setFlagsFromString('--no-allocation-site-pretenuring');
}
