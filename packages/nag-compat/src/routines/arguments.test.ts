import { describe, expect, it } from 'vitest';
import { dispatch } from '../testing/models.js';
import { Program } from '../testing/program.js';

const at = (name: string, index: number, value: unknown) => {
  const array: unknown[] = new Program(dispatch).args[name as 'x'];
  return { [name]: array.with(index - 1, value) };
};

const CASES: [message: string, change: object][] = [
  ['START = 3, but it must be a whole number from 0 to 2', { start: 3 }],
  ['NF = 0, but it must be a whole number, 1 or more', { nf: 0 }],
  ['N = 2.5, but it must be a whole number, 1 or more', { n: 2.5 }],
  ['N = "4", but', { n: '4' }],
  ['NXNAME = 2, but it must be 1 or N = 4', { nxname: 2 }],
  ['NFNAME = 0, but it must be 1 or NF = 6', { nfname: 0 }],
  ['NXNAME = 1 and NFNAME = 6, but both must be 1, or else N and NF', { nxname: 1 }],
  ['OBJADD = NaN, but it must be a finite number', { objadd: NaN }],
  ['OBJROW = 7, but it must be a whole number from 0 to NF = 6', { objrow: 7 }],
  ['PROB = undefined, but it must be a string', { prob: undefined }],
  ['IAFUN(3) = 0, but it must be a whole number from 1 to NF = 6', at('iafun', 3, 0)],
  ['JAVAR(8) = 5, but it must be a whole number from 1 to N = 4', at('javar', 8, 5)],
  ['A(2) = Infinity, but it must be a finite number', at('a', 2, Infinity)],
  ['A has 1 elements, but NEA = 8', { a: [1] }],
  ['LENA = 0, but', { lena: 0 }],
  ['NEA = 9, but it must be a whole number from 0 to LENA = 8', { nea: 9 }],
  ['IGFUN(1) = 1.5, but', at('igfun', 1, 1.5)],
  ['JGVAR is not an array', { jgvar: null }],
  ['LENG = 0, but', { leng: 0 }],
  ['NEG = -1, but', { neg: -1 }],
  ['XLOW(2) = 1 and XUPP(2) = 0.55, but a lower bound must not exceed', at('xlow', 2, 1)],
  ['XLOW(4) = 0 and XUPP(4) = NaN, but both must be numbers', at('xupp', 4, NaN)],
  [
    'FLOW(4) = 1e+25 and FUPP(4) = 1e+25, but no finite value lies between them',
    at('flow', 4, 1e25),
  ],
  ['FUPP has 0 elements, but NF = 6', { fupp: [] }],
  ['XNAMES(2) = 2, but it must be a string', at('xnames', 2, 2)],
  ['FNAMES has 1 elements, but NFNAME = 6', { fnames: ['a'] }],
  ['X(3) = NaN, but it must be a finite number', at('x', 3, NaN)],
  ['X is an array of integers, but must hold real numbers', { x: new Int32Array(4) }],
  ['XSTATE(1) = 6, but it must be a whole number from 0 to 5', at('xstate', 1, 6)],
  ['FSTATE(2) = 4, but it must be a whole number from 0 to 3', { start: 2, ...at('fstate', 2, 4) }],
  ['XMUL has 0 elements, but N = 4', { xmul: [] }],
  ['F has 5 elements, but NF = 6', { f: [0, 0, 0, 0, 0] }],
  ['FMUL(6) = undefined, but it must be a finite number', at('fmul', 6, undefined)],
  ['NS = -1, but it must be a whole number from 0 to N = 4', { start: 2, ns: -1 }],
];

describe("E04VHF's arguments", () => {
  it.each(CASES)('are refused with "%s"', (message, change) => {
    const program = Program.printing(dispatch);
    Object.assign(program.args, change);
    const before = structuredClone(program.args);
    expect(program.solve()).toMatchObject({
      ifail: 2,
      message: expect.stringContaining(`On entry, ${message}`),
    });
    expect(program.args).toEqual(before);
    expect(program.calls).toEqual([]);
    expect(program.log).toContain('INFO  91 -- invalid input argument');
  });

  it('include USRFUN, which must be a synchronous function', () => {
    const solve = (usrfun: unknown) => new Program(dispatch).solve(1, usrfun as () => void).message;
    expect(solve(null)).toBe('On entry, USRFUN is not a function.');
    expect(solve(async () => {})).toContain('must be synchronous');
  });

  it('include the options that name a row or a unit', () => {
    expect(new Program(dispatch, 'Objective row 9').solve().message).toContain(
      '"Objective row" = 9',
    );
    expect(new Program(dispatch, 'Punch file 44').solve().message).toContain(
      'unit 44, which is not open for writing',
    );
    expect(new Program(dispatch, 'Load file 44').solve().message).toContain(
      'unit 44, which is not open for reading',
    );
  });

  it('may leave NS unset for a cold start, and be typed arrays longer than is needed', () => {
    const program = new Program(dispatch);
    const x = new Float64Array(6).fill(7, 4);
    Object.assign(program.args, { ns: undefined, x, xstate: new Int32Array(9) });
    expect(program.solve().ifail).toBe(0);
    expect([x[3].toFixed(2), x[4]]).toEqual(['1026.07', 7]);
  });
});
