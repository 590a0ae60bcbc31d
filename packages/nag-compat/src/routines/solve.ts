import { type AsyncProblem, type Result, State } from '@superbasic/sqp';
import { type Run, requestsFor, settingsFrom } from '@superbasic/sqp/internal';
import { exitLines, infoText } from '../exits.js';
import { indices, Layout } from '../layout.js';
import { wrap } from '../print/format.js';
import { objectiveMultiplier } from '../print/solution.js';
import { type Outputs, Report } from '../report.js';
import { ifailOf } from '../unconfirmed.js';
import { type Unit, unitAt } from '../units/table.js';
import { checkInteger, invalid } from './arguments.js';
import { Failure } from './failure.js';
import { inNagTerms } from './message.js';
import type { Session } from './session.js';
import { ForeignBasis, startOf } from './start.js';
import { checkStatement, problemOf, type Statement } from './statement.js';
import { Evaluator, UserRoutine, type Usrfun } from './usrfun.js';

const INTERVALS = ['Difference interval', 'Central difference interval'];

/** E04VHF's scalar outputs. */
export interface Totals {
  /** The number of superbasics. */
  readonly ns: number;
  /** How many bounds and rows are violated by more than `Minor feasibility tolerance`. */
  readonly ninf: number;
  /** The sum of those violations. */
  readonly sinf: number;
}

/** The body of E04VHF: it drives the solver's one loop, and answers it from USRFUN. */
export function solve(given: Statement, user: readonly unknown[], session: Session): Totals {
  const { layout, settings, wiring, warm, run, outputs } = prepareOrExit(given, session);
  const { options } = session;
  const report = new Report(
    { layout, settings, options, warm, elements: wiring.jacobianElements },
    outputs,
  );
  const usrfun = given.usrfun as Usrfun<never, never, never>;
  const routine = new UserRoutine(usrfun, given.n, given.nf, given.leng, user);
  const warn = (text: string) => report.note(text, ' ==>  ') || session.note(text);
  const evaluator = new Evaluator(
    routine,
    wiring,
    layout.isNonlinear,
    options.value('Derivative option') === 1,
    warn,
  );

  const steps = requestsFor(withFortranNames(layout), settings, {
    ...run,
    observer: report.observer,
    returnsLast: true,
    keepsBasis: true,
  });
  let step = steps.next();
  while (!step.done) {
    const request = step.value;
    step = steps.next(
      request.kind === 'evaluate' &&
        evaluator.evaluate(request.x, request.out, request.derivatives),
    );
  }
  const result = { ...step.value, message: inNagTerms(step.value.message, evaluator.declined) };

  const info = report.info(result);
  copyOut(result, layout, given);
  if (routine.calls > 0 && result.status !== 'stopped')
    evaluator.call(result.x, true, 2 + Math.floor(info / 10));
  report.finish(result, routine.calls);

  const values = [...result.x, ...result.rows];
  const totals = {
    ns: result.superbasics,
    ...layout.infeasibilities(values, settings.minorFeasibilityTolerance),
  };
  const ifail = ifailOf(info);
  if (ifail === 0) return totals;
  throw new Failure(ifail, `INFO ${info}: ${infoText(info)}. ${result.message}`, totals);
}

/** The solver's messages would count from 0 where there are no names. */
function withFortranNames({ problem, variables, rows }: Layout): AsyncProblem {
  return {
    ...problem,
    variableNames: indices(variables).map((j) => problem.variableNames?.[j] || `X(${j + 1})`),
    rowNames: indices(rows).map((i) => problem.rowNames?.[i] || `F(${i + 1})`),
  };
}

/** The logs show an EXIT for arguments that are refused, too. */
function prepareOrExit(given: Statement, session: Session): ReturnType<typeof prepare> {
  try {
    return prepare(given, session);
  } catch (error) {
    if (error instanceof Failure) {
      const info = error instanceof ForeignBasis ? 92 : 91;
      session.print(['', ...wrap(error.message, ' XXX  ', 120), ...exitLines('E04VHU', info)]);
    }
    throw error;
  }
}

function prepare(given: Statement, session: Session) {
  const { options } = session;
  const infiniteBound = options.value('Infinite bound size');
  checkStatement(given, infiniteBound);
  const objrow = options.given('Objective row') ?? given.objrow;
  checkInteger('the option "Objective row"', objrow, 0, ['NF', given.nf]);
  const start = options.given('Start') ?? given.start;
  const outputs = outputsOf(session);

  const note = (text: string) => session.note(text);
  if (
    objrow > 0 &&
    (given.flow[objrow - 1] > -infiniteBound || given.fupp[objrow - 1] < infiniteBound)
  ) {
    note(`FLOW(${objrow}) and FUPP(${objrow}) are ignored, because that row is the objective.`);
  }
  // To find a feasible point, the objective is a free row like any other.
  const { feasiblePoint = false } = options.solverOptions();
  const objectiveRow = feasiblePoint ? -1 : objrow - 1;
  const { problem, wiring } = problemOf(
    given,
    objrow - 1,
    objectiveRow,
    options.maximize ?? false,
    note,
  );
  const layout = new Layout(problem, infiniteBound, {
    name: given.prob,
    objectiveRow,
    objectiveShift: given.objadd,
  });
  const settings = settingsFrom({ ...options.nagOptions(layout), feasiblePoint });
  // NAG's defaults for the intervals are where the differences start. Only the user's are binding.
  settings.fixedIntervals = INTERVALS.some((keyword) => options.given(keyword) !== undefined);
  const warm = start >= 2;
  const run: Run = startOf(given, warm, layout, settings, session);
  options.remember(layout, { 'Objective row': objrow, Start: warm ? 2 : 0 });
  return { layout, settings, wiring, warm, run, outputs };
}

/** The units that the run will write. One that is not open is refused before any work is done. */
function outputsOf(session: Session): Outputs {
  const { options } = session;
  const unitOf = (keyword: string) => {
    const number = options.value(keyword);
    const unit = number > 0 ? unitAt(number) : undefined;
    if (number === 0 || unit?.write) return unit;
    throw invalid(
      `"${keyword}" is unit ${number}, which is not open for writing. Call X04ACF or bindUnit first`,
    );
  };
  if (options.value('Backup basis file') > 0 && options.value('New basis file') === 0) {
    session.note('"Backup basis file" has no effect without a "New basis file".');
  }
  const oneLog = options.value('Summary file') === options.value('Print file');
  return {
    print: unitOf('Print file')?.write,
    summary: oneLog ? undefined : unitOf('Summary file')?.write,
    solution: listingWriter(unitOf('Solution file')),
    newBasis: unitOf('New basis file')?.save,
    backupBasis: unitOf('Backup basis file')?.save,
    punch: unitOf('Punch file')?.save,
    dump: unitOf('Dump file')?.save,
  };
}

/** A file takes the listing in one step, so that a kill cannot leave half of it. */
function listingWriter(unit: Unit | undefined): Outputs['solution'] {
  if (!unit) return undefined;
  return (lines) => {
    if (unit.writeAll) unit.writeAll(`${lines.join('\n')}\n`);
    else for (const line of lines) unit.write?.(line);
  };
}

function copyOut(
  result: Result,
  layout: Layout,
  { x, xstate, xmul, f, fstate, fmul }: Statement,
): void {
  for (let j = 0; j < layout.variables; j++) {
    x[j] = result.x[j];
    xstate[j] = result.states[j];
    xmul[j] = result.boundMultipliers[j];
  }
  for (let i = 0; i < layout.rows; i++) {
    const isObjective = i === layout.objectiveRow;
    f[i] = isObjective ? result.objective : result.rows[i];
    fstate[i] = isObjective ? State.basic : result.rowStates[i];
    fmul[i] = isObjective ? objectiveMultiplier(layout) : result.multipliers[i];
  }
}
