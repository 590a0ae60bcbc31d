import { bindUnit } from '@superbasic/nag-compat';
import type { Outcome, Sample } from '../protocol.js';
import { listingOf } from './listing.js';
import { data, program, units } from './nag-program.js';
import { Printer } from './print-file.js';
import { sparsityOf } from './sparsity.js';

const MEASURE = String.raw` *\(?(\d\.\dE[-+]\d+)\)?`;
/** Itns, Major, Minors, Step, nCon, Feasible and Optimal. */
const MAJOR_LINE = new RegExp(
  String.raw`^ *(\d+) +(\d+) +\d+ +(?:\S+E\S+ +)?(\d+) ${MEASURE}${MEASURE}`,
);

/** Runs the ported program. E04VHF has no events, so its progress is read from its log. */
export function runNagExample(options: string): Outcome {
  const printer = new Printer();
  const output: string[] = [];
  const samples: Sample[] = [];
  let counts = { iterations: NaN, minorIterations: NaN, evaluations: NaN };
  bindUnit(units.ninopt, options);
  bindUnit(units.nout, (line) => output.push(line));
  bindUnit(units.nprint, (line) => {
    printer.write(line);
    const fields = MAJOR_LINE.exec(line)?.slice(1).map(Number);
    if (!fields) return;
    const [minorIterations, iteration, evaluations, feasibility, optimality] = fields;
    samples.push({ iteration, feasibility, optimality });
    counts = { iterations: iteration, minorIterations, evaluations };
  });

  const began = performance.now();
  const exit = program();
  const milliseconds = performance.now() - began;
  return {
    ...counts,
    ...described(exit),
    history: { kind: 'major', samples },
    milliseconds,
    printFile: printer.finish(),
    output: output.join('\n'),
  };
}

function described(exit: ReturnType<typeof program>) {
  const pattern = (rows: number[], columns: number[]) => ({
    rows: rows.map((i) => i - 1),
    columns: columns.map((j) => j - 1),
  });
  const [linear, nonlinear] = [pattern(data.iafun, data.javar), pattern(data.igfun, data.jgvar)];
  return {
    status: exit.ifail === 0 ? 'optimal' : `IFAIL ${exit.ifail}`,
    message: exit.message ?? 'E04VHF finished with IFAIL = 0.',
    objective: exit.f[data.objrow - 1],
    warm: false,
    warnings: [],
    violated: [],
    variables: listingOf({
      nameOf: (j) => data.xnames[j],
      values: exit.x,
      lower: data.xlow,
      upper: data.xupp,
      multipliers: exit.xmul,
      states: exit.xstate,
    }),
    rows: listingOf({
      nameOf: (i) => data.fnames[i],
      values: exit.f,
      lower: data.flow,
      upper: data.fupp,
      multipliers: exit.fmul,
      states: exit.fstate,
    }),
    sparsity: sparsityOf(data.nf, data.n, linear, nonlinear),
  };
}
