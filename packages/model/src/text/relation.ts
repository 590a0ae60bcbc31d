import { hasVariables, type Relation, relate, type Sense } from '../modelling/expression.js';
import type { Builder } from './builder.js';
import { COMPARISONS, type Syntax } from './parser.js';

export function isComparison(syntax: Syntax): boolean {
  return syntax.kind === 'chain' && COMPARISONS.includes(syntax.operators[0].text);
}

/** A formula as a constraint: two sides, or three that make a range. */
export function buildRelation(builder: Builder, syntax: Syntax): Relation {
  if (syntax.kind !== 'chain' || !isComparison(syntax)) {
    throw builder.error('a constraint is a comparison with <=, >= or ==', syntax);
  }
  const { operators, operands } = syntax;
  for (const operator of operators) {
    if (['<=', '>=', '=='].includes(operator.text)) continue;
    throw builder.error(`a constraint takes <=, >= or ==, but not ${operator.text}`, operator);
  }
  const sense = operators[0].text as Sense;
  const sides = operands.map((operand) => builder.operand(operand));
  if (sides.length === 2) return relate(sides[0], sense, sides[1]);

  if (sides.length > 3 || sense === '==' || operators[1].text !== sense) {
    const fault = 'a range has the form a <= b <= c or a >= b >= c';
    throw builder.error(fault, operators[operators.length - 1]);
  }
  for (const end of [0, 2]) {
    if (hasVariables(sides[end])) {
      throw builder.error('the ends of a range cannot have variables in them', operands[end]);
    }
  }
  const [lower, body, upper] = sense === '<=' ? sides : sides.reverse();
  return { lower, body, upper };
}
