import { Model } from '@superbasic/model';
import { InputError } from '@superbasic/sparse-la';
import { settingsFrom } from '@superbasic/sqp/internal';
import { CaseSolver, planSweep } from './cases/case-solver.js';
import { type Case, type SweepOptions, splitSweep, tableOf, valuesIn } from './cases/table.js';
import type { Outcome } from './outcome.js';

/**
 * Solves a model for each case, and then puts its parameters back. A case that fails has its status
 * and message, and does not end the run.
 * @throws InputError if an option is malformed, or the cases do not all name the same parameters.
 */
export function sweep(model: Model, cases: readonly Case[], options: SweepOptions = {}): Outcome[] {
  if (!(model instanceof Model)) throw new InputError('model', 'must be a Model');
  const { rest, ...choices } = splitSweep(options);
  // A bad option is misuse, and must not pass for the fault of each case.
  settingsFrom(rest);
  const table = tableOf(cases);
  const { parameters } = model.contents;
  const before = parameters.map(({ value }) => value);
  try {
    const solver = new CaseSolver(model, planSweep(model, table, choices));
    return solver.solve(valuesIn(table, 0, table.count), table.count, rest);
  } finally {
    before.forEach((value, k) => {
      parameters[k].value = value;
    });
  }
}
