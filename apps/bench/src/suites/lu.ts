import { type CscMatrix, factorLu, fromTriplets, multiply } from '@superbasic/sparse-la';
import { BasisLu, SparseVector } from '@superbasic/sparse-la/internal';
import * as math from 'mathjs';
import { bestTime, type Cell, printTable } from '../measure.js';

/** The class is there at run time, but not in the typings of mathjs. */
const sparseMatrix = math.sparse().constructor as unknown as {
  fromJSON(json: object): math.Matrix;
};

/** A five-point stencil on a square grid. */
function grid(side: number): CscMatrix {
  return assemble(side * side, (i, add) => {
    add(i, 4);
    if (i % side > 0) add(i - 1, -1);
    if (i % side < side - 1) add(i + 1, -1);
    if (i >= side) add(i - side, -1);
    if (i < side * (side - 1)) add(i + side, -1);
  });
}

/** A diagonal, and four entries to a row at random places within `reach` of it. */
function unsymmetric(size: number, reach: number): CscMatrix {
  let state = 1;
  const random = () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
  return assemble(size, (i, add) => {
    add(i, 2 + random());
    for (let k = 0; k < 4; k++) {
      const j = i + Math.round(reach * (2 * random() - 1));
      if (j >= 0 && j < size) add(j, 2 * random() - 1);
    }
  });
}

function assemble(
  size: number,
  row: (i: number, add: (j: number, value: number) => void) => void,
): CscMatrix {
  const entries: [number, number, number][] = [];
  for (let i = 0; i < size; i++) row(i, (j, value) => entries.push([i, j, value]));
  const [rows, columns, values] = [0, 1, 2].map((part) => entries.map((entry) => entry[part]));
  return fromTriplets(size, size, { rows, columns, values });
}

function compare(name: string, matrix: CscMatrix): Cell[] {
  const n = matrix.rows;
  const b = [...multiply(matrix, new Float64Array(n).fill(1))];
  const residual = (x: ArrayLike<number>) =>
    multiply(matrix, x).reduce((most, entry, i) => Math.max(most, Math.abs(entry - b[i])), 0);

  const ourTime = bestTime(() => factorLu(matrix).solve(b), 2);
  const ours = factorLu(matrix);

  const json = {
    values: [...matrix.values],
    index: [...matrix.rowIndex],
    ptr: [...matrix.columnStart],
    size: [n, n],
  };
  const peer: math.Matrix = sparseMatrix.fromJSON(json);
  let triangles: math.MathCollection[] = [];
  let theirX: number[] = [];
  const theirTime = bestTime(() => {
    // Its minimum degree ordering of A + A', with the same threshold as ours.
    const factors = math.slu(peer, 1, 0.1);
    theirX = (math.lusolve(factors, b).valueOf() as number[][]).flat();
    triangles = [factors.L, factors.U];
  }, 2);
  // Its L holds the unit diagonal, which ours leaves out.
  const theirFill = storedEntries(triangles[0]) + storedEntries(triangles[1]) - n;
  return [
    name,
    ourTime,
    theirTime,
    theirTime / ourTime,
    ours.nonzeros,
    theirFill,
    residual(ours.solve(b)).toExponential(0),
    residual(theirX).toExponential(0),
  ];
}

function storedEntries(matrix: math.MathCollection): number {
  return JSON.parse(JSON.stringify(matrix)).values.length;
}

/** Microseconds for a solve that touches ten entries, whatever the size. */
function hypersparseSolve(size: number): number {
  const blocks = assemble(size, (i, add) => {
    add(i, 2);
    add(i % 10 === 9 ? i - 9 : i + 1, 1);
  });
  const lu = new BasisLu(size, {
    luPivoting: 'partial',
    luFactorTolerance: 10,
    luUpdateTolerance: 10,
    luSingularityTolerance: 2e-11,
    luDensityTolerance: 0.6,
  });
  lu.factorize(
    blocks,
    new Int32Array(size).map((_, j) => j),
  );
  const rhs = new SparseVector(size);
  return (
    1000 *
    bestTime(() => {
      for (let k = 0; k < 1000; k++) {
        rhs.clear();
        rhs.insert((997 * k) % size, 1);
        lu.solve(rhs);
      }
    })
  );
}

printTable(
  'Sparse LU: factorise and solve, beside mathjs',
  ['Matrix', 'Seconds', 'mathjs', 'Speed-up', 'Entries of L and U', 'mathjs', 'Residual', 'mathjs'],
  [
    compare('100 by 100 grid', grid(100)),
    compare('Unsymmetric band, order 5,000', unsymmetric(5000, 150)),
    compare('Unsymmetric, scattered, order 2,000', unsymmetric(2000, 1000)),
  ],
);
printTable(
  'Sparse LU: a solve that touches ten entries',
  ['Order', 'Microseconds'],
  [1e3, 1e4, 1e5, 1e6].map((size) => [size, hypersparseSolve(size)]),
);
