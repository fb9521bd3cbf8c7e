import type { Sample } from './load.ts';
import { options } from './options.ts';
import { count, decimal, median, percentile } from './report.ts';

export interface Result {
  perSecond: number;
  slowestRound: number;
  fastestRound: number;
  p50: number;
  p99: number;
}

/** The contenders take turns, round after round, so that a noisy moment falls on all of them alike. */
export async function takeTurns(contenders: (() => Promise<Sample>)[], rounds = options.rounds): Promise<Result[]> {
  const samples = contenders.map((): Sample[] => []);
  for (let round = 0; round < rounds; round++) {
    for (const [index, measure] of contenders.entries()) samples[index].push(await measure());
  }
  return samples.map((ofOne) => {
    const rates = ofOne.map((sample) => sample.perSecond);
    const latencies = ofOne.flatMap((sample) => sample.latencies);
    return {
      perSecond: median(rates),
      slowestRound: Math.min(...rates),
      fastestRound: Math.max(...rates),
      p50: median(latencies),
      p99: percentile(latencies, 0.99),
    };
  });
}

export const RESULT_HEADER = ['Requests/s', 'Range of rounds', 'p50 ms', 'p99 ms'];
export const resultCells = ({ perSecond, slowestRound, fastestRound, p50, p99 }: Result): string[] => [
  count(perSecond),
  `${count(slowestRound)}–${count(fastestRound)}`,
  decimal(p50),
  decimal(p99),
];
