import { chainFigure } from '../figures/chain.js';
import { convergenceFigure } from '../figures/convergence.js';
import { diagnosisFigure } from '../figures/diagnosis.js';
import { fitFigure } from '../figures/fit.js';
import { minimaFigure } from '../figures/minima.js';
import { PlaneFigure } from '../figures/plane.js';
import { portfolioFigure } from '../figures/portfolio.js';
import { sparsityFigure } from '../figures/sparsity.js';
import { valuesFigure } from '../figures/values.js';
import type { Scene } from '../gallery/scenes.js';
import { byId, element } from '../page/dom.js';
import { connectTabs } from '../page/tabs.js';
import type { Job, Outcome, Progress } from '../protocol.js';
import { Canvas } from './canvas.js';
import { PrintView } from './print-view.js';
import { SolutionTable } from './solution-table.js';

const FIGURES = { chain: chainFigure, portfolio: portfolioFigure, diagnosis: diagnosisFigure };

/** The plots, the tables and the print file. */
export class Results {
  #scene: Scene | undefined;
  readonly #plane: PlaneFigure;
  readonly #figure = new Canvas(byId('figure'));
  readonly #convergence = new Canvas(byId('convergence'));
  readonly #sparsity = new Canvas(byId('sparsity'));
  readonly #variables = new SolutionTable(byId('variables'), 'variable');
  readonly #rows = new SolutionTable(byId('rows'), 'constraint');
  readonly #print = new PrintView(byId('print'));
  readonly #selectTab = connectTabs(byId('detail-tabs'));

  constructor(onStart: (start: Job['start']) => void) {
    this.#plane = new PlaneFigure(onStart);
  }

  open(scene: Scene): void {
    this.#scene = scene;
    this.#selectTab(scene.input === 'nag' ? 'print-tab' : 'variables-tab');
    this.clear();
  }

  clear(): void {
    this.#mark('none');
    for (const canvas of [this.#figure, this.#convergence, this.#sparsity]) canvas.clear();
    for (const table of [this.#variables, this.#rows]) table.reset();
  }

  /** Marks what is shown as belonging to an earlier solve. */
  dim(): void {
    this.#mark(document.body.dataset.results === 'none' ? 'none' : 'stale');
  }

  showProgress({ history }: Progress): void {
    this.dim();
    byId('convergence-card').classList.add('live');
    this.#convergence.draw((width) => convergenceFigure(history, width));
  }

  show(outcome: Outcome): void {
    this.#mark('fresh');
    const minima = outcome.minima ? minimaFigure(outcome.minima, outcome.variables) : [];
    this.#figure.draw((width) => [...this.#mainFigure(outcome, width), ...minima]);
    this.#convergence.draw((width) => convergenceFigure(outcome.history, width));
    this.#sparsity.draw((width) => sparsityFigure(outcome, width));
    this.#variables.show(outcome.variables);
    this.#rows.show(outcome.rows);
    this.#print.show(outcome.printFile);
  }

  #mark(state: 'none' | 'fresh' | 'stale'): void {
    document.body.dataset.results = state;
    byId('convergence-card').classList.remove('live');
  }

  #mainFigure(outcome: Outcome, width: number): Element[] {
    const { plane, fit, variables, output, status } = outcome;
    const own = this.#scene?.figure && FIGURES[this.#scene.figure](outcome, width);
    if (own) return own;
    if (fit) return fitFigure(fit, variables, width);
    if (plane) return this.#plane.draw(plane, variables.names, width);
    if (status === 'infeasible') return diagnosisFigure(outcome);
    const written = output ? [element('pre', { class: 'output' }, output)] : [];
    return [...written, ...valuesFigure(variables, width)];
  }
}
