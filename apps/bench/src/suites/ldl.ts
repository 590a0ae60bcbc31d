import type { CscMatrix } from '@superbasic/sparse-la';
import { SparseLdl } from '@superbasic/sparse-la/internal';
import {
  denseIndefinite,
  laplacian,
  poissonControlKkt,
  secondDifferenceKkt,
} from '../matrices/symmetric.js';
import { bestTime, type Cell, printTable } from '../measure.js';

const matrices: Record<string, () => CscMatrix> = {
  'Banded KKT': () => secondDifferenceKkt(2500),
  'Long banded KKT': () => secondDifferenceKkt(100_000),
  'Control of a PDE, KKT': () => poissonControlKkt(150, 2),
  'Square grid': () => laplacian(300, 2),
  'Cubic grid': () => laplacian(28, 3),
  'Dense indefinite': () => denseIndefinite(1000),
  'Large dense indefinite': () => denseIndefinite(3000),
};

function measure(matrix: CscMatrix): Cell[] {
  const analysis = bestTime(() => new SparseLdl(matrix));
  const ldl = new SparseLdl(matrix);
  const factorization = bestTime(() => ldl.factorize(matrix.values, { threshold: 1e-8 }), 1);
  const b = new Float64Array(matrix.rows).map((_, i) => Math.sin(i));
  const x = new Float64Array(matrix.rows);
  const solve = bestTime(() => {
    x.set(b);
    ldl.solve(x);
  });
  return [
    matrix.rows,
    ldl.predictedEntries,
    ...[analysis, factorization, solve].map((seconds) => 1000 * seconds),
    ldl.predictedFlops / factorization / 1e9,
    ldl.solveRefined(b, x).toExponential(0),
  ];
}

printTable(
  "Sparse LDL'",
  [
    'Matrix',
    'Rows',
    'Entries of L',
    'Analyse, ms',
    'Factorise, ms',
    'Solve, ms',
    'Gflop/s',
    'Backward error',
  ],
  Object.entries(matrices).map(([name, make]) => [name, ...measure(make())]),
);
