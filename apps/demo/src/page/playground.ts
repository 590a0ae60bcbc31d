import type { Scene } from '../gallery/scenes.js';
import type { Job } from '../protocol.js';
import { Results } from '../results/results.js';
import { Status } from '../results/status.js';
import { javaScriptOf } from '../sharing/javascript.js';
import { hashOf } from '../sharing/link.js';
import { type Listener, SolverClient } from '../solver-client.js';
import type { Delivery } from './delivery.js';
import { byId } from './dom.js';
import { type Change, Inputs } from './inputs.js';
import { copy } from './notice.js';

/** The pause in typing after which a solve begins, in milliseconds. */
const TYPING_PAUSE = 500;
const STARTS = 30;

/** Joins the inputs, the solver and the results. */
export class Playground {
  #scene: Scene | undefined;
  #start: Job['start'];
  #typing: number | undefined;
  /** The last job, until it is answered. */
  #awaited: Job | undefined;
  /** Counts the changes of problem. An answer for an earlier one is dropped. */
  #edition = 0;

  readonly #solver = new SolverClient();
  readonly #inputs = new Inputs((change) => this.#changed(change));
  readonly #status = new Status(
    () => this.#solver.stop(),
    () => this.#solver.terminate(),
  );
  readonly #results = new Results((start) => {
    this.#start = start;
    this.#solve('dragging');
  });

  constructor() {
    byId('solve').addEventListener('click', () => this.#solve());
    byId('hunt').addEventListener('click', () => this.#solve('multistart'));
    byId('reset').addEventListener('click', () => {
      this.#inputs.reset();
      this.#start = undefined;
      this.#solve();
    });
    byId('share').addEventListener('click', () =>
      copy('Share link', 'The link itself holds the model, data and options.', () => this.#link()),
    );
    byId('copy').addEventListener('click', () =>
      copy('JavaScript', 'It runs wherever the package superbasic is installed.', () =>
        javaScriptOf(this.#inputs.textSource, this.#inputs.texts.options),
      ),
    );
    const solveByKey = (event: KeyboardEvent) => {
      if (event.key !== 'Enter' || !(event.ctrlKey || event.metaKey)) return;
      event.preventDefault();
      event.stopPropagation();
      this.#solve();
    };
    window.addEventListener('keydown', solveByKey, { capture: true });
  }

  get scene(): Scene | undefined {
    return this.#scene;
  }

  open(scene: Scene): void {
    if (scene === this.#scene) return;
    this.#scene = scene;
    document.title = `${scene.label} · Superbasic playground`;
    document.body.dataset.scene = scene.id;
    byId('hunt').hidden = scene.input === 'nag';
    byId('title').textContent = scene.title;
    byId('blurb').textContent = scene.blurb;
    this.#inputs.open(scene);
    this.#results.open(scene);
    this.#forgetProblem();
    this.#solve();
  }

  take(delivery: Delivery): void {
    this.#inputs.take(delivery);
    if (delivery.problem.length > 0) {
      this.#results.clear();
      this.#forgetProblem();
    }
    this.#solve();
  }

  async #link(): Promise<string> {
    const hash = await hashOf({ scene: this.#scene?.id ?? '', ...this.#inputs.texts });
    return new URL(hash, location.href).href;
  }

  #changed(change: Change): void {
    clearTimeout(this.#typing);
    if (change === 'model') this.#forgetProblem();
    if (change === 'slider') this.#solve('dragging');
    else this.#typing = window.setTimeout(() => this.#solve(), TYPING_PAUSE);
  }

  #forgetProblem(): void {
    this.#edition++;
    this.#start = undefined;
    this.#solver.cancel();
  }

  /** During a drag each solve is warm, and is left to finish so that the picture keeps moving. */
  #solve(manner?: 'dragging' | 'multistart'): void {
    const warm = manner === 'dragging';
    clearTimeout(this.#typing);
    if (!warm) this.#solver.cancel();
    const { source, texts } = this.#inputs;
    const { options } = texts;
    const starts = manner === 'multistart' ? STARTS : undefined;
    const job = { source, options, warm, starts, start: this.#start, sweep: this.#scene?.sweep };
    const edition = this.#edition;
    this.#awaited = job;
    this.#status.started();
    this.#solver.submit(job, (reply) => {
      if (edition !== this.#edition || !this.#awaited) return;
      if (job === this.#awaited) this.#hear(reply);
      else if (reply.kind === 'solved' && this.#awaited.warm) {
        this.#results.show(reply.outcome);
        this.#status.solved(reply.outcome);
        this.#status.started();
      }
    });
  }

  #hear(reply: Parameters<Listener>[0]): void {
    if (reply.kind !== 'progress') this.#awaited = undefined;
    switch (reply.kind) {
      case 'progress':
        this.#status.progressed(reply.progress);
        this.#results.showProgress(reply.progress);
        break;
      case 'solved':
        this.#inputs.mark();
        this.#status.solved(reply.outcome);
        this.#results.show(reply.outcome);
        break;
      case 'refused':
        this.#inputs.mark(reply);
        this.#status.refused(reply.message);
        this.#results.dim();
        break;
      case 'ended':
        this.#status.ended();
        this.#results.dim();
    }
  }
}
