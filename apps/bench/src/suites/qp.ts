import { type QpProblem, type QpResult, solveQp } from '@superbasic/qp';
import { bestTime, type Cell, printTable } from '../measure.js';
import { runQuadprog } from '../quadratic/quadprog.js';
import { asProblem, families, sequence } from '../quadratic/random-problems.js';

function expectOptimum(result: QpResult, objective: number): void {
  const error = Math.abs(result.objective - objective) / (1 + Math.abs(objective));
  if (result.status !== 'optimal' || !(error < 1e-7)) {
    throw new Error(`Expected ${objective}, but found ${result.objective}. ${result.message}`);
  }
}

const timings: Cell[][] = [];
for (const [family, make] of Object.entries(families)) {
  for (const n of [50, 100, 200, 500]) {
    const qp = make(n);
    const problem = asProblem(qp);
    const peer = runQuadprog(qp);
    expectOptimum(solveQp(problem), peer.objective);
    const seconds = bestTime(() => solveQp(problem));
    timings.push([family, n, 1000 * seconds, 1000 * peer.seconds, peer.seconds / seconds]);
  }
}
printTable(
  'Dense convex QPs',
  ['Constraints', 'Variables', 'Superbasic (ms)', 'quadprog (ms)', 'Speed-up'],
  timings,
);

const starts: Cell[][] = [];
function compareStarts(name: string, problem: QpProblem & { rowLower: number[] }): void {
  const { warmStart } = solveQp(problem);
  const next = sequence(1);
  const changed = {
    ...problem,
    rowLower: problem.rowLower.map((bound) => bound * (1 + 0.001 * next())),
  };
  const cold = solveQp(changed);
  const warm = solveQp(changed, { warmStart });
  expectOptimum(warm, cold.objective);
  starts.push([name, cold.iterations, warm.iterations, warm.iterations / cold.iterations]);
}

for (const family of ['n/2 inequalities', '2n inequalities']) {
  const problem = asProblem(families[family](200));
  compareStarts(`QP, ${family}`, problem);
  compareStarts(`LP, ${family}`, { ...problem, hessian: undefined, lower: -2, upper: 2 });
}
printTable(
  'Iterations after each row bound moves by up to 0.1%, at 200 variables',
  ['Problem', 'Cold', 'Warm', 'Ratio'],
  starts,
);
