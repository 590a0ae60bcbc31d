// What a user might write. check-packages.mjs compiles and runs it against each kind of install.
import { curveFit } from '@superbasic/fit';
import { readMps } from '@superbasic/formats';
import { Model } from '@superbasic/model';
import { NagError, x04acf } from '@superbasic/nag-compat';
import { parseNumber } from '@superbasic/options-parser';
import { solveQp } from '@superbasic/qp';
import { fromRows, InputError, solveLinear } from '@superbasic/sparse-la';
import { minimize, type Result } from '@superbasic/sqp';
import { multistart } from '@superbasic/sweep';

function check(claim: string, holds: boolean): void {
  if (!holds) throw new Error(`It is not true that ${claim}.`);
}

function thrownBy(action: () => unknown): unknown {
  try {
    return action();
  } catch (error) {
    return error;
  }
}

const near = (value: number, target: number) => Math.abs(value - target) < 1e-5;

const result: Result = minimize({ start: [0], upper: 2, objective: ([x]) => (x - 3) ** 2 });
check('sqp solves', result.status === 'optimal' && near(result.x[0], 2));
// @ts-expect-error This would pass if the types were missing.
check('statuses are typed', result.status !== 'finished');

const model = new Model('var x; var y; maximize x + y; x^2 + y^2 <= 2');
check('model solves', near(model.solve().objective, 2));

const fit = curveFit({ curve: (x, [a]) => a * x, x: [1, 2], y: [3, 6], start: [1] });
check('fit fits', near(fit.x[0], 3));

const hunt = multistart(minimize, { start: [1], objective: ([x]) => (x * x - 1) ** 2 });
check('sweep finds both minima', hunt.minima.length === 2);
const fits = multistart(curveFit, { curve: (x, [a]) => a * x, x: [1, 2], y: [3, 6], start: [1] });
check('sweep keeps the type of a fit', fits.standardErrors.length === 1);

const { problem } = readMps('ROWS\n N c\n G r\nCOLUMNS\n x c 2 r 1\nRHS\n b r 3\nENDATA\n');
check('formats reads and qp solves', near(solveQp(problem).objective, 6));

const linear = solveLinear(fromRows([[4]]), [2]);
check('sparse-la solves', linear.status === 'solved' && near(linear.x[0], 0.5));
check('options-parser reads', parseNumber('1.5D2') === 150);

check('nag-compat opens files in Node', x04acf(7, 'package.json', 0, 1).ifail === 0);
check('nag-compat throws its error', thrownBy(() => x04acf(8, 'absent', 0, 0)) instanceof NagError);

const misuse = thrownBy(() => minimize({ start: [Number.NaN], objective: () => 0 }));
check('the packages share one InputError', misuse instanceof InputError);
