import { InputError } from '@superbasic/sparse-la';
import type { Result } from '@superbasic/sqp';
import { valueAt } from '../graph/value.js';
import { checkList } from './arguments.js';
import type { Definition } from './definition.js';
import { checkOperand, describe, type Operand } from './expression.js';
import { type Constraint, Variable } from './items.js';

/** The solver's result, which can also be read by variable, expression and constraint. */
export interface Solution extends Result {
  /** At the solution, with the parameters as they were for this solve. A string is a formula. */
  value(of: Operand | string): number;
  values(of: ArrayLike<Operand>): number[];
  /**
   * The rate at which the optimum changes with a variable's active bound, or with a constraint's:
   * its side that has no variables, or else its right side.
   */
  multiplier(of: Constraint | Variable): number;
}

export function solutionOf(
  result: Result,
  definition: Definition,
  parameters: readonly number[],
  read: (formula: string) => Operand,
): Solution {
  const { graph, variables, constraints } = definition;
  const late = (name: string) => new InputError(name, 'was added after this solve');

  const value = (of: Operand | string) => {
    const operand = typeof of === 'string' ? read(of) : of;
    checkOperand(operand, 'the expression', undefined, graph);
    if (typeof operand === 'number') return operand;
    return valueAt(
      graph,
      operand.node,
      (j) => result.x[j] ?? raise(late(variables[j].name)),
      (k) => parameters[k] ?? raise(late(definition.parameters[k].name)),
    );
  };

  const multiplier = (of: Constraint | Variable) => {
    const isVariable = of instanceof Variable;
    if (of === undefined || (isVariable ? variables : constraints)[of?.index] !== of) {
      throw new InputError(describe(of), 'is not a constraint or a variable of this model');
    }
    const multipliers = isVariable ? result.boundMultipliers : result.multipliers;
    return multipliers[of.index] ?? raise(late(of.name));
  };

  const values = (of: ArrayLike<Operand>) => {
    checkList(of, 'the argument of values');
    return Array.from(of, value);
  };

  // Not enumerable, so that the solution is still data that a worker can post.
  const methods = {
    value: { value },
    values: { value: values },
    multiplier: { value: multiplier },
  };
  return Object.defineProperties(result, methods) as Solution;
}

function raise(error: Error): never {
  throw error;
}
