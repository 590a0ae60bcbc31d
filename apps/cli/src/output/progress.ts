import type { QpIteration } from '@superbasic/qp';
import type { Iteration } from '@superbasic/sqp';
import type { Observer } from '@superbasic/sqp/internal';
import { terminal } from '../threads/terminal.js';
import { figures } from './table.js';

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
