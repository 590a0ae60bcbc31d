import type { QpIteration } from '@superbasic/qp';
import type { Iteration } from '@superbasic/sqp';
import type { Observer } from '@superbasic/sqp/internal';
import { terminal } from '../threads/terminal.js';
import { counted, figures } from './table.js';

const REDRAW_MILLISECONDS = 100;

/** A live line, which calls `describe` only to redraw. A solve that ends quickly never shows it. */
function liveLine(): (describe: () => string) => undefined {
  const began = performance.now();
  let drawn = began;
  return (describe) => {
    const now = performance.now();
    if (now - drawn < REDRAW_MILLISECONDS) return;
    drawn = now;
    terminal.showStatus(`${((now - began) / 1000).toFixed(1)} s  ${describe()}`);
  };
}

export function qpProgress(): (at: QpIteration) => void {
  const update = liveLine();
  const measure = ({ feasible, objective, infeasibility }: QpIteration) =>
    feasible ? `objective ${figures(objective, 8)}` : `infeasibility ${figures(infeasibility, 3)}`;
  return (at) => update(() => `iteration ${at.iteration}  ${measure(at)}`);
}

export function sqpProgress() {
  const update = liveLine();
  let major = 'major 0';
  return {
    major({ iteration, objective, feasibility, optimality }: Iteration) {
      const measures = `feas ${feasibility.toExponential(0)}  opt ${optimality.toExponential(0)}`;
      major = `major ${iteration}  obj ${figures(objective, 8)}  ${measures}`;
      update(() => major);
    },
    minor: ({ iteration }) => update(() => `${major}  minor ${iteration}`),
  } satisfies Observer;
}

/** For many solves, of which `before` were done by an earlier run. */
export function batchProgress(noun: string, total: number, before: number, deadline = Infinity) {
  const update = liveLine();
  const began = performance.now();
  // The first result may be long in coming.
  if (terminal.isInteractive) terminal.showStatus(`${before} of ${counted(total, noun)}`);
  return (done: number): void => {
    if (!terminal.isInteractive || done <= before) return;
    update(() => {
      const now = performance.now();
      const left = Math.min(((now - began) * (total - done)) / (done - before), deadline - now);
      const share = Math.floor((100 * done) / total);
      return `${done} of ${counted(total, noun)} (${share}%)  about ${roughly(left / 1000)} left`;
    });
  };
}

function roughly(seconds: number): string {
  if (seconds < 100) return `${Math.max(1, Math.round(seconds))} s`;
  return seconds < 6000 ? `${Math.round(seconds / 60)} min` : `${figures(seconds / 3600, 2)} h`;
}
