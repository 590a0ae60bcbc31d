// NAG's example for E04VKF, ported from Fortran.
import * as nag from '@superbasic/nag-compat';

const { sin, cos } = Math;

/** The nonlinear part of F, and its derivatives. */
const usrfun: nag.Usrfun<null, null, null> = (_status, _n, x, needf, _nf, f, needg, _leng, g) => {
  const [a, b] = [x[0] - 0.25, x[1] - 0.25];
  const [c, d] = [-x[0] - 0.25, -x[1] - 0.25];
  const [ab, ba] = [a - x[1], b - x[0]];
  if (needf > 0) {
    f[0] = 1000 * (sin(c) + sin(d));
    f[1] = 1000 * (sin(a) + sin(ab));
    f[2] = 1000 * (sin(b) + sin(ba));
    f[5] = 1e-6 * x[2] ** 3 + (2e-6 / 3) * x[3] ** 3;
  }
  if (needg > 0) {
    g[0] = -1000 * cos(c);
    g[1] = -1000 * cos(d);
    g[2] = 1000 * (cos(a) + cos(ab));
    g[3] = -1000 * cos(ab);
    g[4] = -1000 * cos(ba);
    g[5] = 1000 * (cos(b) + cos(ba));
    g[6] = 3e-6 * x[2] ** 2;
    g[7] = 2e-6 * x[3] ** 2;
  }
};

// biome-ignore format: index values start at 1, as in Fortran
export const data = {
  n: 4, nf: 6, objrow: 6,
  xnames: ['X1', 'X2', 'X3', 'X4'],
  fnames: ['NlnCon 1', 'NlnCon 2', 'NlnCon 3',
           'LinCon 1', 'LinCon 2', 'Objectiv'],
  iafun: [ 1,  2,  4, 4, 5,  5, 6, 6],
  javar: [ 3,  4,  1, 2, 1,  2, 3, 4],
  a:     [-1, -1, -1, 1, 1, -1, 3, 2],
  igfun: [ 1,  1,  2, 2, 3,  3, 6, 6],
  jgvar: [ 1,  2,  1, 2, 1,  2, 3, 4],
  xlow: [-0.55, -0.55, 0, 0],
  xupp: [0.55, 0.55, 1200, 1200],
  flow: [-894.8, -894.8, -1294.8, -0.55, -0.55, -1e25],
  fupp: [-894.8, -894.8, -1294.8, 1e25, 1e25, 1e25],
};

export const units = { nout: 6, ninopt: 7, nprint: 9 };

export function program() {
  const { n, nf, objrow, xnames, fnames, iafun, javar, a, igfun, jgvar } = data;
  const { xlow, xupp, flow, fupp } = data;
  const zeros = (length: number) => Array<number>(length).fill(0);
  const [x, xstate, xmul] = [n, n, n].map(zeros);
  const [f, fstate, fmul] = [nf, nf, nf].map(zeros);
  const write = (record: string) => nag.x04baf(units.nout, record);

  const cw = Array<string>(600).fill('');
  const iw = new Int32Array(600);
  const rw = new Float64Array(600);
  nag.e04vgf(cw, 600, iw, 600, rw, 600, 0);
  nag.e04vmf('Print file', units.nprint, cw, iw, rw, 0);
  nag.e04vnf('Infinite bound size', 1e10, cw, iw, rw, 0);
  nag.e04vlf('Major iterations limit 50', cw, iw, rw, 0);
  nag.e04vkf(units.ninopt, cw, iw, rw, 0);

  const { ivalue } = nag.e04vrf('Elastic mode', cw, iw, rw, 0);
  write(`Option 'Elastic mode' has the value ${ivalue}.`);
  const { rvalue } = nag.e04vsf('Feasibility tolerance', cw, iw, rw, 0);
  write(`Option 'Feasibility tolerance' has the value ${rvalue}.`);

  // biome-ignore format: grouped as in Fortran
  const exit = nag.e04vhf(0, nf, n, n, nf, 0, objrow, ' ', usrfun,
    iafun, javar, a, 8, 8, igfun, jgvar, 8, 8,
    xlow, xupp, xnames, flow, fupp, fnames,
    x, xstate, xmul, f, fstate, fmul, 0,
    cw, 600, iw, 600, rw, 600, null, null, null, 1);

  write('');
  write(`On exit from E04VHF, IFAIL = ${exit.ifail}`);
  if (exit.ifail === 0) {
    const fixed = (value: number) => value.toFixed(2).padStart(9);
    write(`Final objective value = ${f[objrow - 1].toFixed(1)}`);
    write(`Optimal X = ${x.map(fixed).join('')}`);
  }
  return { ...exit, x, xstate, xmul, f, fstate, fmul };
}
