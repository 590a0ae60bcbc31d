import { InputError } from '@superbasic/sparse-la';
import type { Result } from '@superbasic/sqp';
import type { Node } from '../graph/graph.js';
import { PARAMETER, VARIABLE } from '../graph/operators.js';
import { NONE } from '../graph/split.js';
import { valueAt } from '../graph/value.js';
import type { Posed } from '../hiding/hidden-model.js';
import { Sensitivities, type Sensitivity } from '../sensitivity/sensitivity.js';
import type { Squares } from '../squares/squares.js';
import { standardErrorsOf } from '../squares/standard-errors.js';
import { FormulaError } from '../text/formula-error.js';
import { checkList } from './arguments.js';
import { type Values, valuesOf } from './by-name.js';
import type { Definition } from './definition.js';
import { checkOperand, describe, Expression, nodeOf, type Operand } from './expression.js';
import { type Constraint, type Parameter, Variable } from './items.js';
import { summaryOf } from './summary.js';

/** The solver's result, which can also be read by variable, expression and constraint. */
export interface Solution extends Result {
  /**
   * At the solution, with the parameters as they were for this solve. A string is a formula, or else
   * the name of a constraint, for its `body`.
   */
  value(of: Operand | string): number;
  /** A string names an array, whose values come row by row if it has several indices. */
  values(of: ArrayLike<Operand> | string): number[];
  /** Every variable's value under its declared name, as plain data. It can serve as a `start`. */
  valuesByName(): Record<string, Values>;
  /**
   * The rate at which the optimum changes with a variable's active bound, or with a constraint's:
   * its side that has no variables, or else its right side. A string names one of these.
   */
  multiplier(of: Constraint | Variable | string): number;
  /**
   * The rate at which `value(of)` changes with a parameter, as the solution follows it. For the
   * optimum, `of` is `'objective'`.
   * @throws InputError unless the status is `optimal`.
   */
  sensitivity(of: Operand | string, parameter: Parameter | string): Sensitivity;
  /**
   * Of a variable or an expression, where the objective is a sum of squared residuals. It is NaN if
   * that involves a variable that is pressed against a bound, or that the data do not determine.
   * @throws InputError unless the objective is such a sum, and the status is `optimal`.
   */
  standardError(of: Operand | string): number;
  /** Text for people to read. Its layout may change. */
  summary(): string;
}

/** Reads formulas in a model's names. */
export interface Reader {
  operand(formula: string): Operand;
  entries(formula: string): Operand[];
}

export function solutionOf(
  solved: Result,
  posed: Posed,
  definition: Definition,
  parameters: readonly number[],
  read: Reader,
  squares: Squares | undefined,
): Solution {
  const result = posed.restore(solved);
  const { graph, variables, constraints, constraintIndex } = definition;
  const late = (name: string) => new InputError(name, 'was added after this solve');

  const operandOf = (of: Operand | string): Operand => {
    const operand =
      typeof of === 'string'
        ? readOr(
            () => read.operand(of),
            () => constraintIndex.one(of)?.body ?? (of === 'objective' ? objective() : undefined),
          )
        : of;
    checkOperand(operand, 'the expression', undefined, graph);
    return operand;
  };

  const objective = () => {
    const node = posed.source.objective;
    return node === NONE ? 0 : new Expression(graph, node);
  };

  const value = (of: Operand | string) => {
    const operand = operandOf(of);
    if (typeof operand === 'number') return operand;
    return valueAt(
      graph,
      operand.node,
      (j) => result.x[j] ?? raise(late(variables[j].name)),
      (k) => parameters[k] ?? raise(late(definition.parameters[k].name)),
    );
  };

  const values = (of: ArrayLike<Operand> | string): number[] => {
    if (typeof of === 'string') {
      const bodies = () => {
        const found = constraintIndex.under(of);
        return found.length > 0 ? found.map(({ body }) => body) : undefined;
      };
      return values(readOr(() => read.entries(of), bodies));
    }
    checkList(of, 'the argument of values');
    return Array.from(of, value);
  };

  const valuesByName = () =>
    Object.fromEntries(declared().map(([name, each]) => [name, valuesOf(each, result.x)]));
  const nameCount = definition.variablesByName.size;
  const declared = () => [...definition.variablesByName].slice(0, nameCount);

  /** The index of the variable or parameter that an operand is, or -1. */
  const indexOf = (operand: unknown, code: number) =>
    operand instanceof Expression &&
    operand.graph === graph &&
    graph.operator[operand.node] === code
      ? graph.first[operand.node]
      : -1;

  const named = (name: string): Constraint | Variable | undefined => {
    const constraint = constraintIndex.one(name);
    if (constraint) return constraint;
    const [first] = constraintIndex.under(name);
    if (first) throw new InputError(describe(name), `needs an index, as in "${first.name}"`);
    return variables[indexOf(read.operand(name), VARIABLE)];
  };

  const multiplier = (given: Constraint | Variable | string) => {
    const of = typeof given === 'string' ? named(given) : given;
    const isVariable = of instanceof Variable;
    if (of === undefined || (isVariable ? variables : constraints)[of?.index] !== of) {
      throw new InputError(describe(given), 'is not a constraint or a variable of this model');
    }
    const multipliers = isVariable ? result.boundMultipliers : result.multipliers;
    return multipliers[of.index] ?? raise(late(of.name));
  };

  let sensitivities: Sensitivities | undefined;
  const sensitivity = (of: Operand | string, by: Parameter | string) => {
    const operand = operandOf(of);
    const parameter = typeof by === 'string' ? read.operand(by) : by;
    const index = indexOf(parameter, PARAMETER);
    if (index < 0) throw new InputError(describe(by), 'is not a parameter of this model');
    // These refuse what was added after the solve.
    value(operand);
    value(parameter);
    if (result.status !== 'optimal') {
      throw new InputError('the solution', `has no sensitivities: its status is ${result.status}`);
    }
    sensitivities ??= new Sensitivities(posed.source, solved, parameters, (isRow, k) =>
      k < (isRow ? result.rows : result.x).length ? definition.boundNodes(isRow, k) : [NONE, NONE],
    );
    return sensitivities.of(graph, nodeOf(graph, operand, 'the expression'), index);
  };

  let errorOf: ((node: Node) => number) | undefined;
  const standardError = (of: Operand | string) => {
    const operand = operandOf(of);
    value(operand);
    const rowOf = (i: number) => nodeOf(graph, constraints[i].body, 'the constraint');
    errorOf ??= standardErrorsOf(squares, posed.problem, result, parameters, rowOf);
    return errorOf(nodeOf(graph, operand, 'the expression'));
  };

  const summary = () =>
    summaryOf(
      result,
      variables.map((variable) => ({ name: variable.name, value: () => value(variable) })),
      constraints.map(({ name, body }) => ({ name, value: () => value(body) })),
    );

  const methods = { value, values, valuesByName, multiplier, sensitivity, standardError, summary };
  // Not enumerable, so that the solution is still data that a worker can post.
  for (const [name, method] of Object.entries(methods)) {
    Object.defineProperty(result, name, { value: method });
  }
  return result as Solution;
}

/** A text that is no formula may be another name. If it is not, the formula's fault stands. */
function readOr<Value>(formula: () => Value, other: () => Value | undefined): Value {
  try {
    return formula();
  } catch (error) {
    const found = error instanceof FormulaError ? other() : undefined;
    if (found === undefined) throw error;
    return found;
  }
}

function raise(error: Error): never {
  throw error;
}
