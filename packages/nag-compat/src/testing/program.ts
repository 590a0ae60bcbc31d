import {
  bindUnit,
  e04vgf,
  e04vhf,
  e04vkf,
  e04vlf,
  e04vrf,
  e04vsf,
  x04aaf,
  x04abf,
} from '../index.js';

/** Sets f and g from x, all indexed from 0. It may return a STATUS. */
export type Functions = (x: Float64Array, f: Float64Array, g: Float64Array) => unknown;

/** A problem in few words. Rows and columns count from 1. */
export interface Model {
  readonly x: readonly number[];
  readonly bounds: readonly (readonly [number, number])[];
  readonly rows: readonly (readonly [number, number])[];
  readonly objrow: number;
  readonly a?: readonly (readonly [number, number, number])[];
  readonly g?: readonly (readonly [number, number])[];
  readonly functions?: Functions;
  readonly xnames?: readonly string[];
  readonly fnames?: readonly string[];
}

export const UNIT = { options: 7, print: 9, summary: 10, errors: 90, advice: 91 };

/** Binds a unit to the array of its records. */
export function capture(unit: number): string[] {
  const records: string[] = [];
  bindUnit(unit, (record) => records.push(record));
  return records;
}

function argumentsOf(model: Model) {
  const { a = [], g = [], xnames = [''], fnames = [''] } = model;
  const [n, nf] = [model.x.length, model.rows.length];
  const column = (table: readonly (readonly number[])[], k: number) =>
    table.map((entry) => entry[k]);
  const zeros = (length: number) => Array<number>(length).fill(0);
  // biome-ignore format: the arguments are grouped as in Fortran
  return {
    start: 0, nf, n, nxname: xnames.length, nfname: fnames.length, objadd: 0, objrow: model.objrow, prob: ' ',
    iafun: column(a, 0), javar: column(a, 1), a: column(a, 2), lena: a.length || 1, nea: a.length,
    igfun: column(g, 0), jgvar: column(g, 1), leng: g.length || 1, neg: g.length,
    xlow: column(model.bounds, 0), xupp: column(model.bounds, 1), xnames: [...xnames],
    flow: column(model.rows, 0), fupp: column(model.rows, 1), fnames: [...fnames],
    x: [...model.x], xstate: zeros(n), xmul: zeros(n), f: zeros(nf), fstate: zeros(nf), fmul: zeros(nf), ns: 0,
  };
}

/** A caller of the suite, which keeps all that is printed and every call of USRFUN. */
export class Program {
  readonly cw = Array<string>(600).fill('');
  readonly iw = new Int32Array(600);
  readonly rw = new Float64Array(600);
  readonly state = [this.cw, this.iw, this.rw] as const;
  readonly lengths = [this.cw, 600, this.iw, 600, this.rw, 600] as const;
  readonly print = capture(UNIT.print);
  readonly summary = capture(UNIT.summary);
  readonly errors = capture(UNIT.errors);
  readonly advice = capture(UNIT.advice);
  readonly calls: { status: number; x: number[]; needg: number }[] = [];
  readonly args: ReturnType<typeof argumentsOf>;

  constructor(
    readonly model: Model,
    ...options: string[]
  ) {
    x04aaf(1, UNIT.errors);
    x04abf(1, UNIT.advice);
    e04vgf(...this.lengths, 0);
    this.args = argumentsOf(model);
    this.set(...options);
  }

  /** The same, with a print file. */
  static printing(model: Model, ...options: string[]): Program {
    return new Program(model, `Print file ${UNIT.print}`, ...options);
  }

  get log(): string {
    return this.print.join('\n');
  }

  /** A number that follows a label in the print file. */
  printed(label: string): number {
    return Number(this.log.split(label)[1].trim().split(/\s/, 1)[0]);
  }

  set(...options: string[]): void {
    for (const option of options) e04vlf(option, ...this.state, 0);
  }

  read(source: string | Uint8Array, ifail = 1) {
    bindUnit(UNIT.options, source);
    return e04vkf(UNIT.options, ...this.state, ifail);
  }

  integer = (keyword: string) => e04vrf(keyword, ...this.state, 0).ivalue;
  real = (keyword: string) => e04vsf(keyword, ...this.state, 0).rvalue;

  readonly usrfun: Parameters<typeof e04vhf>[8] = (
    status,
    _n,
    x,
    _needf,
    _nf,
    f,
    needg,
    _leng,
    g,
  ) => {
    this.calls.push({ status, x: [...x], needg });
    return this.model.functions?.(x, f, g) as number | undefined;
  };

  solve(ifail = 1, usrfun = this.usrfun, user: [unknown, unknown, unknown] = [[], [], []]) {
    const p = this.args;
    // biome-ignore format: the arguments are grouped as in Fortran
    return e04vhf(p.start, p.nf, p.n, p.nxname, p.nfname, p.objadd, p.objrow, p.prob, usrfun,
      p.iafun, p.javar, p.a, p.lena, p.nea, p.igfun, p.jgvar, p.leng, p.neg,
      p.xlow, p.xupp, p.xnames, p.flow, p.fupp, p.fnames,
      p.x, p.xstate, p.xmul, p.f, p.fstate, p.fmul, p.ns, ...this.lengths, ...user, ifail);
  }

  get objective(): number {
    return this.args.f[this.args.objrow - 1];
  }
}
