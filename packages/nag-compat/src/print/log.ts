import type { Iteration } from '@superbasic/sqp';
import type {
  DerivativeComparison,
  Factorization,
  IterationDetail,
  MinorIteration,
  Settings,
  Snapshot,
} from '@superbasic/sqp/internal';
import { exitLines } from '../exits.js';
import { indices, type Layout } from '../layout.js';
import { Listing } from '../options/facade-table.js';
import type { OptionSet } from '../options/option-set.js';
import { cheapTest, derivativeCount, verification } from './derivatives.js';
import { type Column, field, Page, type Write, wrap } from './format.js';
import { iterateListing, type MajorRow, majorColumns } from './major-log.js';
import { matrixStatistics, problemSizes, scaleNotes } from './matrix.js';
import { factorizationLines, simplexColumns, subproblemColumns } from './minor-log.js';
import { type Outcome, runStatistics } from './outcome.js';
import { parametersListing } from './parameters.js';
import { solutionListing } from './solution.js';

/** What a log is told before the run. */
export interface Subject {
  readonly layout: Layout;
  readonly settings: Settings;
  readonly options: OptionSet;
  readonly warm: boolean;
  /** For each entry of the Jacobian, its index among the caller's, where the two differ. */
  readonly elements?: ArrayLike<number>;
}

/** The print file or, if `brief`, the summary file. */
export class Log {
  readonly #page: Page;
  readonly #majorColumns: Column<MajorRow>[];
  readonly #majorLevel: number;
  readonly #minorLevel: number;
  readonly #frequency: number;
  readonly #explains: boolean;
  readonly #started = performance.now();
  #minorsAtLastMajor = 0;
  #minors = 0;
  #factorizations = 0;
  #elastic = false;

  constructor(
    write: Write,
    private readonly brief: boolean,
    private readonly subject: Subject,
  ) {
    const { layout, settings, options, warm } = subject;
    this.#page = new Page(write, brief ? 10 : 20);
    this.#majorColumns = majorColumns(layout, settings, brief);
    this.#majorLevel = options.value('Major print level');
    this.#minorLevel = options.value('Minor print level');
    this.#frequency = options.value(brief ? 'Summary frequency' : 'Print frequency');
    this.#explains = options.value('System information') === 1;

    if (this.#majorLevel === 0) return;
    if (!brief && !options.value('Suppress parameters')) {
      this.#page.print(parametersListing(layout, settings, options, warm));
    }
    if (!brief) this.#page.print(matrixStatistics(layout));
    this.#page.print(problemSizes(layout));
  }

  note(text: string, prefix = ' '): void {
    this.#page.print(['', ...wrap(text, prefix, this.brief ? 72 : 120)]);
  }

  scaled(columns: Float64Array, rows: Float64Array): void {
    const each = this.subject.options.value('Scale print') === 1;
    if (!this.brief && (each || this.#majorLevel > 0))
      this.#page.print(scaleNotes(columns, rows, each));
  }

  derivativesCounted(given: number, total: number): void {
    if (this.#majorLevel > 0 && total > 0) this.#page.print(derivativeCount(given, total));
  }

  derivativesChecked(
    kind: 'direction' | 'entries',
    comparisons: readonly DerivativeComparison[],
  ): void {
    const { layout, elements } = this.subject;
    const agree = comparisons.every(({ agrees }) => agrees);
    if (comparisons.length === 0 || (agree && (this.brief || this.#majorLevel === 0))) return;
    if (this.brief) {
      this.note('The user-supplied derivatives seem to be incorrect.', ' XXX  ');
    } else if (kind === 'direction') {
      this.#page.print(cheapTest(layout, comparisons));
    } else {
      const { rows, columns } = layout.jacobian;
      const key = (row: number, variable: number) => row * layout.variables + variable;
      const places = new Map(
        indices(rows.length).map((k) => [key(rows[k], columns[k]), elements?.[k] ?? k]),
      );
      this.#page.print(verification(comparisons, (row, j) => (places.get(key(row, j)) ?? -1) + 1));
    }
  }

  minor(record: MinorIteration): void {
    this.#minors = record.iteration;
    if (this.#minorLevel === 0 || record.iteration % this.#frequency !== 0) return;
    const columns =
      this.subject.layout.nonlinearVariables === 0
        ? simplexColumns(this.brief)
        : subproblemColumns(record.phase === 'quadratic' ? 'QP' : 'LP', this.#elastic, this.brief);
    this.#page.row(columns, record);
  }

  factorization(record: Factorization): void {
    this.#factorizations++;
    if (this.#explains && record.replaced > 0) {
      this.note(
        `Itn ${this.#minors}: the basis was singular. Slacks replace ${record.replaced} of its columns.`,
      );
    }
    const level =
      record.reason === 'start' ? Math.max(this.#majorLevel, this.#minorLevel) : this.#minorLevel;
    if (this.brief || level < 10) return;
    const { rows } = this.subject.layout;
    this.#page.print(factorizationLines(record, this.#factorizations, this.#minors, rows));
  }

  major(iteration: Iteration, detail: IterationDetail, snapshot: () => Snapshot): void {
    const { layout } = this.subject;
    if (this.#explains && iteration.elastic && !this.#elastic) {
      this.note(`Itn ${iteration.minorIterations}: elastic mode started.`);
    }
    this.#elastic = iteration.elastic;
    const minors = iteration.minorIterations - this.#minorsAtLastMajor;
    this.#minorsAtLastMajor = iteration.minorIterations;
    if (this.#majorLevel === 0 || layout.nonlinearVariables === 0) return;
    this.#page.row(this.#majorColumns, { ...iteration, ...detail, minors });
    if (this.brief || this.#majorLevel < 100) return;
    this.#page.print(iterateListing(layout, this.#majorLevel, snapshot()));
  }

  finish(outcome: Outcome): void {
    const { options } = this.subject;
    const { info, result } = outcome;
    this.#page.print(exitLines('E04VHU', info));
    if (this.#explains || info > 2) this.note(result.message);
    if (this.#majorLevel > 0) this.#page.print(runStatistics(outcome));
    if (this.brief) return;

    const listing =
      options.given('Solution') ?? (this.#majorLevel > 0 ? Listing.always : Listing.never);
    if (listing === Listing.always || (listing === Listing.ifConclusive && info < 30)) {
      this.#page.print(solutionListing(outcome, 'print'));
    }
    if (options.value('Timing level') > 0) {
      const seconds = ((performance.now() - this.#started) / 1000).toFixed(2);
      this.#page.print(['', `${field(' Time for solving problem', seconds, 48)} seconds`]);
    }
  }
}
