import type { CompiledProblem } from '@superbasic/model';
import type { CscMatrix, Triplets } from '@superbasic/sparse-la';
import type { MpsProblem } from './draft.js';

type Problem = Omit<CompiledProblem, 'multiplyHessian'>;

/** An LP or QP in the form that the nonlinear solver takes. */
export function asNonlinear({ matrix, hessian, ...rest }: MpsProblem): Problem {
  return {
    ...rest,
    start: new Float64Array(matrix.columns),
    linear: entriesOf(matrix),
    jacobian: { rows: [], columns: [] },
    ...(hessian && quadraticTerm(entriesOf(hessian))),
  };
}

/** x'Qx / 2, from one triangle of Q. */
function quadraticTerm({ rows, columns, values }: Triplets) {
  return {
    objectiveVariables: [...new Set([...Array.from(rows), ...Array.from(columns)])].sort(
      (a, b) => a - b,
    ),
    evaluate(x, out) {
      out.gradient.fill(0);
      for (let k = 0; k < values.length; k++) {
        out.gradient[rows[k]] += values[k] * x[columns[k]];
        if (rows[k] !== columns[k]) out.gradient[columns[k]] += values[k] * x[rows[k]];
      }
      out.objective = x.reduce((sum, value, j) => sum + value * out.gradient[j], 0) / 2;
    },
    hessian: {
      rows,
      columns,
      evaluate(_x, weight, _rowWeights, out) {
        for (let k = 0; k < values.length; k++) out[k] = weight * values[k];
      },
    },
  } satisfies Partial<Problem>;
}

function entriesOf({ columns: count, columnStart, rowIndex, values }: CscMatrix): Triplets {
  const columns = new Int32Array(values.length);
  for (let j = 0; j < count; j++) columns.fill(j, columnStart[j], columnStart[j + 1]);
  return { rows: rowIndex, columns, values };
}
