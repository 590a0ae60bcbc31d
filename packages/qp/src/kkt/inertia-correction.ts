import type { Workspace } from './workspace.js';

/** Beside the typical entry of H: enough to mend rounding error, and the first try after that. */
const SLIGHT = 1e-9;
const FIRST = 0.03;
const GROWTH = 4;
const LARGEST = 1e40;
/** The first divisor of a correction that worked, how that grows, and the one that stands for ∞. */
const FIRST_DECAY = 2;
const DECAY_GROWTH = 1.5;
const LAST_DECAY = 20;

/**
 * Finds for each iteration a multiple of I that makes the inertia right, and changes the step but
 * not the problem. It starts below the last one, and falls the faster the longer that succeeds.
 */
export class InertiaCorrection {
  proximal = 0;
  /** The correction is more than rounding error would call for. */
  metCurvature = false;
  private decay = FIRST_DECAY;

  constructor(private readonly work: Workspace) {}

  reset(): void {
    this.proximal = 0;
    this.metCurvature = false;
  }

  /** False if time runs out, or if no correction helps, which takes a matrix that is not finite. */
  factorize(): boolean {
    const { work } = this;
    if (work.controls.curvature === 'convexify') return work.factorizeConvex();
    const last = this.proximal;
    const typical = this.typicalCurvature();
    const slight = SLIGHT * typical;
    this.proximal = this.decay > LAST_DECAY ? 0 : last / this.decay;
    this.decay *= DECAY_GROWTH;
    while (!work.system.factorize(this.proximal)) {
      if (work.isOutOfTime || !(this.proximal < LARGEST)) return false;
      this.decay = FIRST_DECAY;
      if (this.proximal < last) this.proximal = last;
      else if (this.proximal < slight) this.proximal = slight;
      else this.proximal = this.proximal === slight ? FIRST * typical : GROWTH * this.proximal;
    }
    this.metCurvature = this.proximal > slight;
    return true;
  }

  private typicalCurvature(): number {
    const { problem, system } = this.work;
    const n = problem.matrix.columns;
    let sum = 0;
    for (let j = 0; j < n; j++) sum += 1 / system.scale[j];
    return (sum / n) ** 2;
  }
}
