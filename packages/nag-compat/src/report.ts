import type { AsyncProblem, Options, Result } from '@superbasic/sqp';
import {
  type Cause,
  type IterationDetail,
  type Observer,
  type Snapshot,
  settingsFrom,
} from '@superbasic/sqp/internal';
import { type SavedBasis, writeBasisMap } from './basis/map.js';
import { writeDump, writePunch } from './basis/named.js';
import { infoOf, statusWord } from './exits.js';
import { Layout } from './layout.js';
import { OptionSet } from './options/option-set.js';
import type { Write } from './print/format.js';
import { Log, type Subject } from './print/log.js';
import { solutionListing } from './print/solution.js';

/** Takes the whole text of a file, in place of what it had before. */
export type Save = (text: string) => void;

/** Where the files of a run go. Any may be left out. */
export interface Outputs {
  readonly print?: Write;
  readonly summary?: Write;
  readonly solution?: (lines: readonly string[]) => void;
  /** Every `Save frequency` minor iterations, and at the end. */
  readonly newBasis?: Save;
  /** After each periodic save of the new basis. */
  readonly backupBasis?: Save;
  readonly punch?: Save;
  readonly dump?: Save;
}

/** The files of one run. Give `observer` to the solver, and then its result to `finish`. */
export class Report {
  readonly observer: Observer;
  readonly #logs: Log[] = [];
  #ending?: { cause: Cause | undefined; detail: IterationDetail; point: Snapshot };
  #lastObjective = Number.NaN;

  constructor(
    private readonly subject: Subject,
    private readonly outputs: Outputs,
  ) {
    if (outputs.print) this.#logs.push(new Log(outputs.print, false, subject));
    if (outputs.summary) this.#logs.push(new Log(outputs.summary, true, subject));
    const ended: Observer['ended'] = (cause, detail, point) => {
      this.#ending = { cause, detail, point };
    };
    const watches = this.#logs.length > 0 || outputs.newBasis;
    this.observer = watches ? { ...this.#listeners(), ended } : { ended };
  }

  /** Says something in the logs. Returns whether there is one. */
  note(text: string, prefix?: string): boolean {
    for (const log of this.#logs) log.note(text, prefix);
    return this.#logs.length > 0;
  }

  /** The INFO number of the run that has just ended. */
  info(result: Result): number {
    return infoOf(result, this.#ending?.cause, this.subject.layout);
  }

  /** Saves the last basis, and prints the ending. */
  finish(result: Result, calls = result.evaluations): void {
    if (!this.#ending) throw new Error('The solver was not given the observer of this report');
    const { layout, settings } = this.subject;
    const { solution, newBasis, punch, dump } = this.outputs;
    const { detail } = this.#ending;
    // The result's rows are NaN where they were never evaluated.
    const point = {
      ...this.#ending.point,
      values: Float64Array.from([...result.x, ...result.rows]),
    };
    if (layout.objectiveRow >= 0) {
      point.values[layout.variables + layout.objectiveRow] = layout.linearObjective(result.x);
    }
    const info = this.info(result);
    // The result may be an earlier and better point, but a run resumes from its last.
    const last = { states: point.states, values: point.values.slice() };
    last.values.set(result.warmStart.x);
    newBasis?.(this.#map(last, result.minorIterations, statusWord(info), result.objective));
    punch?.(writePunch(layout, last));
    dump?.(writeDump(layout, last));

    const outcome = { layout, settings, result, detail, point, info, calls };
    for (const log of this.#logs) log.finish(outcome);
    solution?.([...solutionListing(outcome, 'file')]);
  }

  #listeners(): Observer {
    const logs = this.#logs;
    const frequency = this.subject.options.value('Save frequency');
    return {
      scaled(columns, rows) {
        for (const log of logs) log.scaled(columns, rows);
      },
      derivativesCounted(given, total) {
        for (const log of logs) log.derivativesCounted(given, total);
      },
      derivativesChecked(kind, comparisons) {
        for (const log of logs) log.derivativesChecked(kind, comparisons);
      },
      factorization(record) {
        for (const log of logs) log.factorization(record);
      },
      minor: (record, snapshot) => {
        for (const log of logs) log.minor(record);
        if (record.iteration % frequency === 0) this.#checkpoint(record.iteration, snapshot);
        return false;
      },
      major: (iteration, detail, snapshot) => {
        this.#lastObjective = iteration.objective;
        for (const log of logs) log.major(iteration, detail, snapshot);
      },
    };
  }

  #checkpoint(iteration: number, snapshot: () => Snapshot): void {
    const { newBasis, backupBasis } = this.outputs;
    if (!newBasis) return;
    const { layout } = this.subject;
    const point = snapshot();
    const linear = layout.linearObjective(point.values) + (layout.problem.constant ?? 0);
    const objective = layout.nonlinearVariables > 0 ? this.#lastObjective : linear;
    const text = this.#map(point, iteration, 'Proceeding', objective);
    newBasis(text);
    backupBasis?.(text);
  }

  #map(basis: SavedBasis, iteration: number, status: string, objective: number): string {
    const { layout, settings } = this.subject;
    const { ninf, sinf } = layout.infeasibilities(basis.values, settings.minorFeasibilityTolerance);
    const heading = { iteration, status, ninf, sinf, objective: objective + layout.objectiveShift };
    return writeBasisMap(layout, basis, heading);
  }
}

/**
 * The files for a run of the solver on any problem. `options` are those that the solver is given,
 * and `keywords` bring the print levels and frequencies. The head of the log is printed at once.
 */
export function startReport(
  problem: AsyncProblem,
  options: Options,
  outputs: Outputs,
  { name, keywords = new OptionSet() }: { name?: string; keywords?: OptionSet } = {},
): Report {
  const settings = settingsFrom(options);
  const layout = new Layout(problem, settings.infiniteBound, { name });
  const warm = options.warmStart !== undefined;
  return new Report({ layout, settings, options: keywords, warm }, outputs);
}
