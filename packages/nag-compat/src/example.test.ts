import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { capture } from './testing/program.js';

/* The layout and figures that NAG publishes. A ? is a character that depends on the iterates' path. */

const OPTIONS = `
 E04VKZ EXIT 100 -- finished successfully
 E04VKZ INFO 101 -- OPTIONS file read

 Option 'Elastic mode' has the value   1.
 Option 'Feasibility tolerance' has the value   1.00000E-04.`;

const HEAD = `
 Parameters
 ==========

 Files
 -----
 Solution file..........         0       Old basis file ........         0       (Print file)...........         6
 Insert file............         0       New basis file ........         0       (Summary file).........         0
 Punch file.............         0       Backup basis file......         0
 Load file..............         0       Dump file..............         0

 Frequencies
 -----------
 Print frequency........       100       Check frequency........        60       Save new basis map.....       100
 Summary frequency......       100       Factorization frequency        50       Expand frequency.......     10000

 QP subproblems
 --------------
 QPsolver Cholesky......
 Scale tolerance........     0.900       Minor feasibility tol..  1.00E-04       Iteration limit........     10000
 Scale option...........         0       Minor optimality  tol..  1.00E-06       Minor print level......         1
 Crash tolerance........     0.100       Pivot tolerance........  2.04E-11       Partial price..........         1
 Crash option...........         3       Elastic weight.........  1.00E+04       Prtl price section ( A)         4
                                         New superbasics........        99       Prtl price section (-I)         6

 The SQP Method
 --------------
 Minimize...............                 Cold start.............                 Proximal Point method..         1
 Nonlinear objectiv vars         4       Objective Row..........         6       Function precision.....  1.72E-13
 Unbounded step size....  1.00E+10       Superbasics limit......         4       Difference interval....  4.15E-07
 Unbounded objective....  1.00E+15       Reduced Hessian dim....         4       Central difference int.  5.57E-05
 Major step limit.......  2.00E+00       Derivative linesearch..                 Derivative option......         1
 Major iterations limit.        50       Linesearch tolerance...   0.90000       Verify level...........         0
 Minor iterations limit.       500       Penalty parameter......  0.00E+00       Major Print Level......         1
                                         Major optimality tol...  2.00E-06

 Hessian Approximation
 ---------------------
 Full-Memory Hessian....                 Hessian updates........  99999999       Hessian frequency......  99999999
                                                                                 Hessian flush..........  99999999

 Nonlinear constraints
 ---------------------
 Nonlinear constraints..         3       Major feasibility tol..  1.00E-06       Violation limit........  1.00E+06
 Nonlinear Jacobian vars         2

 Miscellaneous
 -------------
 LU factor tolerance....      3.99       LU singularity tol.....  2.04E-11       Timing level...........         0
 LU update tolerance....      3.99       LU swap tolerance......  1.03E-04       Debug level............         0
 LU partial  pivoting...                 eps (machine precision)  1.11E-16       System information.....        No

 Matrix statistics
 -----------------
               Total      Normal        Free       Fixed     Bounded
 Rows              6           2           1           3           0
 Columns           4           0           0           0           4

 No. of matrix elements                   14     Density      58.333
 Biggest                          1.0000E+00  (excluding fixed columns,
 Smallest                         0.0000E+00   free rows, and RHS)

 No. of objective coefficients             2
 Biggest                          3.0000E+00  (excluding fixed columns)
 Smallest                         2.0000E+00

 Nonlinear constraints       3     Linear constraints       3
 Nonlinear variables         4     Linear variables         0
 Jacobian  variables         2     Objective variables      4
 Total constraints           6     Total variables          4

 The user has defined       8   out of       8   first  derivatives

 Cheap test of user-supplied problem derivatives...

 The constraint gradients seem to be OK.

 -->  The largest discrepancy was    ?.??E-??  in constraint     ?

 The objective  gradients seem to be OK.

 Gradient projected in one direction   0.00000000000E+00
 Difference approximation             ??.???????????E???

   Itns Major Minors    Step   nCon Feasible  Optimal  MeritFunction     L+U BSwap     nS  condHz Penalty
???????     0???????              1  8.0E+02  ???????  0.0000000E+00`;

const TAIL = `
 E04VHU EXIT   0 -- finished successfully
 E04VHU INFO   1 -- optimality conditions satisfied

 Problem name
 No. of iterations                 ???   Objective value      5.126498????E+03
 No. of major iterations            ??   Linear objective     4.091970????E+03
 Penalty parameter           ?????????   Nonlinear objective  1.034527????E+03
 No. of calls to funobj             ??   No. of calls to funcon             ??
 No. of superbasics                  1   No. of basic nonlinears             3
 No. of degenerate steps             ?   Percentage                     ??????
 Max x                       4 1.0E+03   Max pi                      3 5.5E+00
 Max Primal infeas          ?? ???????   Max Dual infeas            ?? ???????
 Nonlinear constraint violn    ???????

 Name                                    Objective Value      5.126498????E+03

 Status         Optimal Soln             Iteration    ???    Superbasics     1

 Objective               (Min)
 RHS
 Ranges
 Bounds

 Section 1 - Rows

  Number  ...Row.. State  ...Activity...  Slack Activity  ..Lower Limit.  ..Upper Limit.  .Dual Activity    ..i

       5  NlnCon 1    EQ      -894.80000  ??????????????      -894.80000      -894.80000        -4.38698      1
       6  NlnCon 2    EQ      -894.80000  ??????????????      -894.80000      -894.80000        -4.10563      2
       7  NlnCon 3    EQ     -1294.80000  ??????????????     -1294.80000     -1294.80000        -5.46328      3
       8  LinCon 1    BS        -0.51511         0.03489        -0.55000           None           .           4
       9  LinCon 2    BS         0.51511         1.06511        -0.55000           None           .           5
      10  Objectiv    BS      4091.970??      4091.970??           None            None         -1.0          6

 Section 2 - Columns

  Number  .Column. State  ...Activity...  .Obj Gradient.  ..Lower Limit.  ..Upper Limit.  Reduced Gradnt    m+j

       1  X1         ???         0.11888          .             -0.55000         0.55000  ??????????????      7
       2  X2         ???        -0.39623          .             -0.55000         0.55000  ??????????????      8
       3  X3         ???       679.945??         4.38698          .           1200.00000  ??????????????      9
       4  X4         ???      1026.067??         4.10563          .           1200.00000  ??????????????     10

 Final objective value =      5126.5
 Optimal X =      0.12    -0.40   679.95  1026.07`;

it("the example program prints NAG's listing, wherever that does not depend on the path", async () => {
  const records = capture(6);
  await import(new URL('../examples/e04vkf.mjs', import.meta.url).href);
  const output = records.map((record) => record.trimEnd()).join('\n');

  const options = readFileSync(new URL('../examples/e04vkf.opt', import.meta.url), 'utf8');
  expect(output).toContain(
    ` OPTIONS file\n ------------\n\n${options.replace(/^(?=.)/gm, '      ')}`,
  );
  for (const expected of [OPTIONS, HEAD, TAIL]) {
    const from = output.indexOf(expected.slice(0, 16));
    const masked = [...expected].map((wanted, k) => (wanted === '?' ? wanted : output[from + k]));
    expect(masked.join('')).toBe(expected);
  }
});
