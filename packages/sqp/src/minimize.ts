import { answerAtOnce, answerLater, untilAborted } from './driver/callbacks.js';
import type { Options } from './options.js';
import { type Minimization, PlainFunctions } from './problem/functions.js';
import type { Run } from './requests.js';
import type { Result } from './result.js';

/**
 * Finds a local minimum of a function of a few, or a few hundred, variables. It is `solve` with a
 * dense Jacobian.
 * @throws InputError if the problem or an option is malformed, or a function returns no number.
 */
export function minimize<Vector extends ArrayLike<number> = Float64Array>(
  problem: Minimization<Vector>,
  options: Options = {},
): Result {
  return minimizeWith(problem as unknown as Minimization, options, {});
}

/** `minimize`, with the extras that a sibling package may give. */
export function minimizeWith(problem: Minimization, options: Options, run: Run): Result {
  const functions = new PlainFunctions(problem);
  const first = functions.firstPoint(options.warmStart?.x);
  if (first) functions.countRows(first, functions.valuesAt(first));
  const stated = functions.problemWith((x, out, derivatives) => {
    functions.writeValues(functions.valuesAt(x), out);
    if (derivatives) functions.writeGradients(functions.gradientsAt(x), out);
  });
  return counted(answerAtOnce(stated, options, run), functions);
}

/**
 * Like `minimize`, but the functions may return promises, and other tasks get their turn. All the
 * functions at one point are started together.
 */
export async function minimizeAsync<Vector extends ArrayLike<number> = Float64Array>(
  problem: Minimization<
    Vector,
    PromiseLike<number | ArrayLike<number> | readonly ArrayLike<number>[]>
  >,
  options: Options = {},
): Promise<Result> {
  const functions = new PlainFunctions(problem as unknown as Minimization);
  const first = functions.firstPoint(options.warmStart?.x);
  if (first) {
    const values = await untilAborted(Promise.all(functions.valuesAt(first)), options.signal);
    // After an abort the rows cannot be counted, and the run ends before it needs them.
    if (Array.isArray(values)) functions.countRows(first, values);
  }
  const stated = functions.problemWith(async (x, out, derivatives) => {
    functions.writeValues(await Promise.all(functions.valuesAt(x)), out);
    if (derivatives) functions.writeGradients(await Promise.all(functions.gradientsAt(x)), out);
  });
  return counted(await answerLater(stated, options), functions);
}

function counted(result: Result, { uncounted }: PlainFunctions): Result {
  return uncounted === 0 ? result : { ...result, evaluations: result.evaluations + uncounted };
}
