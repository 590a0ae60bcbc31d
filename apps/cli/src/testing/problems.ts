import { nlText } from '../../../../packages/formats/src/testing/samples.js';

export { nlBinary, nlText } from '../../../../packages/formats/src/testing/samples.js';

/**
 * Maximise 3 chairs + 2 tables + 5. The optimum is 16 at (3, 1), where a unit more of wood is worth
 * 2 and the labour row is slack.
 */
export const WORKSHOP = `NAME workshop
OBJSENSE MAX
ROWS
 N profit
 L wood
 L labour
COLUMNS
 chairs profit 3 wood 1
 chairs labour 1
 tables profit 2 wood 1
 tables labour 3
RHS
 rhs wood 4 labour 9
 rhs profit -5
BOUNDS
 UP bound chairs 3
ENDATA
`;

/** Minimise x^2 + y^2 with x + y >= b = 2: the optimum is b^2 / 2 at (1, 1). */
export const NEAREST = `NAME nearest
ROWS
 N distance
 G line
COLUMNS
 x line 1
 y line 1
RHS
 rhs line 2
QUADOBJ
 x x 2
 y y 2
ENDATA
`;

/** Maximise x + y + 1 with x^2 + y^2 <= b = 2: the optimum is sqrt(2 b) + 1 at (1, 1). */
export const DISC = nlText(
  { variables: 2, rows: 1, jacobian: 2, gradient: 2 },
  `C0; o0; o5; v0; n2; o5; v1; n2
   O0 1; n1
   x2; 0 0.5; 1 -0.25
   r; 1 2
   b; 3; 3
   k1; 1
   J0 2; 0 0; 1 0
   G0 2; 0 1; 1 1`,
);

const listOf = (count: number, line: (index: number) => string) =>
  Array.from({ length: count }, (_, index) => line(index)).join('\n');

/** Rosenbrock's valley, which takes iterations in proportion to n. It draws a warning. */
export function longValley(n: number): string {
  const terms = listOf(
    n - 1,
    (j) => `o2; n100; o77; o1; v${j + 1}; o77; v${j}; o77; o1; v${j}; n1`,
  );
  const body = `O0 0; o54; ${2 * n - 2}; ${terms}; b; ${listOf(n, () => '3')}`;
  return nlText({ variables: n, integers: 1 }, body);
}

/** A covering LP or QP with scattered entries, whose factors fill in. It draws a warning. */
export function longCover(n: number, quadratic: boolean): string {
  const column = (j: number) =>
    ` x${j} cost ${2 + Math.sin(j)}\n${listOf(6, (k) => ` x${j} r${(j * (1 + 58 * k * k) + k) % n} ${2 + Math.cos(j + 7 * k)}`)}`;
  return `ROWS
 N cost
${listOf(n, (i) => ` G r${i}`)}
COLUMNS
${listOf(n, column)}
RHS
${listOf(n, (i) => ` r${i} 1`)}
BOUNDS
 BV x0
QUADOBJ
${listOf(quadratic ? n : 0, (j) => ` x${j} x${j} 1`)}
ENDATA
`;
}
