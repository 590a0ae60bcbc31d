// Specimens of what users stored with the first release. They must open for good: never edit them.
import { Model } from '@superbasic/model';
import { expect, test } from 'vitest';
import { WORKSHOP } from './testing/problems.js';
import { folderWith } from './testing/process.js';

const MODEL_TEXT = `version 1
# A chain hangs between two hooks.
let n = 4
param length = 1.5
var x[i in 0..n] start i / n
var y[i in 0..n] <= 0, start -sin(pi * i / n) / 2
minimize sum(y) / n
subject to link[i in 1..n]: (x[i] - x[i-1])^2 + (y[i] - y[i-1])^2 ≤ (length / n)^2
x[0] = 0; y[0] = 0
x[n] = 1; y[n] = 0
`;

const WARM_START = `{"version":1,
"x":[0,0.17984587051814888,0.5,0.8201541294818511,1,0,-0.32905996865710685,-0.5243196259965563,-0.3290599686571068,0],
"multipliers":[-0.5698049435235698,-0.3200866311480777,-0.3200866311480778,-0.5698049435235699,-0.20495412022402296,0.6249999999982047,0.20495412022402307,0.6249999999982047],
"states":[3,3,3,3,3,3,2,3,2,3,1,1,1,1,0,0,0,0],
"curvature":[1.2436160340461317,1.2161312391063945,0.9487289238587389,1.2161312391084387,1.2436160340461513,1.1807364216112486,1.127190137645988,1.2290774443453918,1.1271901376455014,1.180736421614239]}`;

const OPTIONS = `Begin workshop
* A comment, an abbreviation and a number in Fortran's style
  Major iterations limit   75
  Feasibility tol          1.0D-7
  Scale option             2
  Nolist
End workshop
`;

const BASIS = `workshop ITN       2    Optimal Soln  NINF     0      OBJ   1.600000000000E+01
OBJ=         RHS=         RNG=         BND=         M=     2 N=     2 SB=    0
1313
       2    1.00000000000000E+00
       0
`;

test('model text of version 1 gives the same chain', () => {
  const { status, x } = new Model(MODEL_TEXT).solve();
  expect(status).toBe('optimal');
  expect([...x]).toEqual(JSON.parse(WARM_START).x.map((value) => expect.closeTo(value, 5)));
});

test.each(['auto', 'quasi-newton'])('a warm start of version 1 needs no step (%s)', (hessian) => {
  const result = new Model(MODEL_TEXT).solve({ hessian, warmStart: JSON.parse(WARM_START) });
  expect(result).toMatchObject({ status: 'optimal', iterations: 0 });
});

test('an options file sets the same options', async () => {
  const { stdout } = await folderWith({ 'w.opt': OPTIONS }).run(['options', 'w.opt']);
  expect(stdout).toMatch(/minorFeasibilityTolerance +1e-7\s+iterationLimit +75\s+scaling +all/);
});

test('a basis file leaves nothing to do', async () => {
  const { solve } = folderWith({ 'w.mps': WORKSHOP, 'w.bas': BASIS });
  const { results } = await solve(['--load-basis', 'w.bas', 'w.mps']);
  expect(results[0]).toMatchObject({ status: 'optimal', minorIterations: 0, x: [3, 1] });
});
