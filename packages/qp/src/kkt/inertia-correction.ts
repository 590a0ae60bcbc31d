import type { Workspace } from './workspace.js';

const GROWTH = 6;
const LARGEST = 1e40;

/**
 * Finds for each iteration a multiple of I that makes the inertia right, and changes the step but
 * not the problem. It starts below the last one, and falls the faster the longer that succeeds.
 */
export class InertiaCorrection {
  proximal = 0;
  private decay = 3;

  constructor(private readonly work: Workspace) {}

  reset(): void {
    this.proximal = 0;
  }

  /** False if no correction helps, which takes a matrix that is not finite. */
  factorize(): boolean {
    const { work } = this;
    if (work.controls.curvature === 'convexify') return work.factorizeConvex();
    const last = this.proximal;
    this.proximal = this.decay > 1000 ? 0 : last / this.decay;
    this.decay *= 3;
    while (!work.factorize(this.proximal)) {
      if (this.proximal > LARGEST) return false;
      this.decay = 3;
      if (this.proximal < last)
        this.proximal = Math.min(last, GROWTH * this.proximal || last / 1000);
      else this.proximal = GROWTH * this.proximal || this.first();
    }
    return true;
  }

  /** Small beside the typical entry of H. */
  private first(): number {
    const { problem, system } = this.work;
    const n = problem.matrix.columns;
    let sum = 0;
    for (let j = 0; j < n; j++) sum += 1 / system.scale[j];
    return 1e-3 * (sum / n) ** 2;
  }
}
