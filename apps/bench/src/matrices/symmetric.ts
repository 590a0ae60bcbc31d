import { type CscMatrix, fromTriplets } from '@superbasic/sparse-la';

type Add = (row: number, column: number, value: number) => void;

function lowerTriangle(size: number, fill: (add: Add) => void): CscMatrix {
  const entries = { rows: [] as number[], columns: [] as number[], values: [] as number[] };
  fill((row, column, value) => {
    entries.rows.push(row);
    entries.columns.push(column);
    entries.values.push(value);
  });
  return fromTriplets(size, size, entries);
}

/** [I A'; A 0], where A takes second differences. */
export function secondDifferenceKkt(rows: number): CscMatrix {
  const n = rows + 2;
  return lowerTriangle(n + rows, (add) => {
    for (let j = 0; j < n; j++) add(j, j, 1);
    for (let i = 0; i < rows; i++) for (let k = 0; k < 3; k++) add(n + i, i + k, k === 1 ? -2 : 1);
  });
}

/** [H A'; A 0] for the control of Poisson's equation on a grid. H is zero for the states. */
export function poissonControlKkt(side: number, axes: number): CscMatrix {
  const points = side ** axes;
  return lowerTriangle(3 * points, (add) => {
    for (let v = 0; v < points; v++) {
      const row = 2 * points + v;
      add(points + v, points + v, 1);
      add(row, points + v, -1);
      add(row, v, 2 * axes);
      for (let step = 1; step < points; step *= side) {
        const coordinate = Math.floor(v / step) % side;
        if (coordinate > 0) add(row, v - step, -1);
        if (coordinate < side - 1) add(row, v + step, -1);
      }
    }
  });
}

/** The Laplacian of a grid. */
export function laplacian(side: number, axes: number): CscMatrix {
  const points = side ** axes;
  return lowerTriangle(points, (add) => {
    for (let v = 0; v < points; v++) {
      add(v, v, 2 * axes);
      for (let step = 1; step < points; step *= side) {
        if (Math.floor(v / step) % side > 0) add(v, v - step, -1);
      }
    }
  });
}

/** A full matrix with eigenvalues of both signs. */
export function denseIndefinite(size: number): CscMatrix {
  return lowerTriangle(size, (add) => {
    for (let j = 0; j < size; j++) for (let i = j; i < size; i++) add(i, j, Math.sin(i * (j + 1)));
  });
}
