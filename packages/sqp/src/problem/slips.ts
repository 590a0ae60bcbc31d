import { nearMiss } from '@superbasic/qp/internal';
import { InputError } from '@superbasic/sparse-la';
import { type AsyncProblem, type Evaluation, UNTOUCHED } from './statement.js';

// Slips in a call of `solve` that would otherwise change the problem in silence.

const KEYS = [
  'start',
  'lower',
  'upper',
  'rowLower',
  'rowUpper',
  'maximize',
  'constant',
  'cost',
  'linear',
  'objectiveVariables',
  'jacobian',
  'evaluate',
  'hessian',
  'startMultipliers',
  'variableNames',
  'rowNames',
] satisfies (keyof AsyncProblem)[];

/** With those that a compiled model adds. */
const KNOWN = /* @__PURE__ */ new Set([...KEYS, 'isFormula', 'analyses', 'multiplyHessian']);

/** A problem may carry keys of its own, unless one seems to stand in for a key that is missing. */
export function checkKeys(problem: AsyncProblem): void {
  const given = problem as unknown as Record<string, unknown>;
  const hasRows = (problem.rowLower ?? problem.rowUpper) !== undefined;
  for (const key of Object.keys(given)) {
    const value = given[key];
    if (value === undefined || KNOWN.has(key)) continue;
    const belongsToMinimize =
      key === 'constraints'
        ? !hasRows && Array.isArray(value) && value.length > 0
        : (key === 'objective' || key === 'gradient') &&
          !problem.evaluate &&
          typeof value === 'function';
    if (belongsToMinimize) {
      const fault = `has the key "${key}", which belongs to minimize. Call that, or give solve an evaluate, with rowLower and rowUpper`;
      throw new InputError('problem', fault);
    }
    const meant = nearMiss(key, KEYS);
    if (meant && given[meant] === undefined)
      throw new InputError('problem', `has the key "${key}". Did you mean "${meant}"?`);
  }
}

/** Catches an `evaluate` that returns its value. It watches only until something is written. */
export class WriteCheck {
  private hasWritten = false;

  before(out: Evaluation): void {
    if (this.hasWritten) return;
    out.objective = UNTOUCHED;
    out.constraints.fill(UNTOUCHED);
  }

  after(out: Evaluation, derivatives: boolean, returned: unknown): void {
    if (this.hasWritten) return;
    const isWritten = (value: number) => value !== UNTOUCHED;
    this.hasWritten =
      isWritten(out.objective) ||
      out.constraints.some(isWritten) ||
      (derivatives && (out.gradient.some(isWritten) || out.jacobian.some(isWritten)));
    if (!this.hasWritten && returned !== undefined && returned !== UNTOUCHED) {
      const fault =
        'returned a value but wrote nothing. Set out.objective and out.constraints, or call minimize';
      throw new InputError('evaluate', fault);
    }
    if (!isWritten(out.objective)) out.objective = 0;
    for (let i = 0; i < out.constraints.length; i++)
      if (!isWritten(out.constraints[i])) out.constraints[i] = 0;
  }
}

/** For plain functions, where any unknown key is a slip. `row` is a constraint's place. */
export function checkKnownKeys(given: object, known: readonly string[], row?: number): void {
  const name = row === undefined ? 'problem' : 'constraints';
  if (typeof given !== 'object' || given === null)
    throw new InputError(name, 'must be an object', row);
  const unknown = Object.keys(given).find((key) => !known.includes(key));
  if (unknown === undefined) return;
  throw new InputError(name, `has the key "${unknown}", which is none of ${known.join(', ')}`, row);
}
