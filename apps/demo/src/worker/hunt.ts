import { type Options, type Problem, solve } from '@superbasic/sqp';
import { multistart } from '@superbasic/sweep';
import type { Minima } from '../protocol.js';
import type { Statement } from './read-files.js';
import type { Pulse } from './recorder.js';

const SHOWN_MINIMA = 50;
const SHOWN_VALUES = 4;

/** A multistart. It gives the start that did best, so that its solve can be shown in full. */
export function huntFrom(
  problem: Problem,
  model: Statement['model'],
  given: Options & { starts: number },
  pulse: Pulse,
): { start: ArrayLike<number>; minima: Minima } {
  const solver = (from: Problem, options?: Options) => {
    const { start } = from;
    const result = model ? model.solve({ ...options, start }) : solve(from, options);
    return { ...result, start };
  };
  const onIteration = () => (pulse() ? 'stop' : undefined);
  const { start, starts, minima } = multistart(solver, problem, { ...given, onIteration });
  const best = minima.slice(0, SHOWN_MINIMA).map((minimum) => ({
    ...minimum,
    x: minimum.x.slice(0, SHOWN_VALUES),
  }));
  return { start, minima: { starts, count: minima.length, best } };
}
