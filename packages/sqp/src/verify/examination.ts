import { reals } from '@superbasic/sparse-la/internal';
import type { Context } from '../problem/context.js';
import { curvaturesAt } from '../problem/curvatures.js';
import type { Steps } from '../requests.js';
import { Face } from './face.js';
import { Probe } from './probe.js';
import { DenseTangent } from './tangent/dense.js';
import { SparseTangent } from './tangent/sparse.js';
import type { Tangent } from './tangent/tangent.js';
import { tolerancesAt } from './tolerances.js';
import type { Candidate } from './verdict.js';

/** Up to this many variables, a dense factor is the quicker. */
const FEW_VARIABLES = 60;
/** A slope that is this small beside its terms, or beside its changes, has been brought to zero. */
const SETTLED = 1e-3;
/** The most variables whose curvature is surveyed one by one. */
const MOST_SURVEYED = 10;

/** A point on its face, with the means to move along that face. */
export interface Examination {
  readonly context: Context;
  readonly face: Face;
  readonly tangent: Tangent;
  readonly probe: Probe;
  /** The diagonal of the Lagrangian's Hessian, scaled. It is NaN where it is not known. */
  readonly diagonal: Float64Array;
}

/**
 * Sizes the variables by the functions' response at the point, and finds the face that holds it.
 * The objective is f, or else the weighted `violation` if that is given.
 */
export function* examine(
  context: Context,
  { point, stop }: Candidate,
  multipliers: Float64Array,
  violation?: number,
): Steps<Examination> {
  const { factors } = context.scaling;
  const weight = violation === undefined ? 1 : 0;
  const faceFor = (lengths?: Float64Array) => {
    const tolerances = tolerancesAt(context, point, multipliers, violation);
    return new Face(context, point, multipliers, weight, tolerances, lengths);
  };
  const doubtful = () => unsettled(context, faceFor(), stop.kind === 'converged' ? SETTLED : 0);
  const diagonal = yield* curvaturesAt(context, point, multipliers, weight, doubtful);
  const lengths = context.sizes.fit(point, diagonal, factors, weight, violation);
  for (let j = 0; j < diagonal.length; j++) diagonal[j] /= factors[j] ** 2;
  return onFace(context, faceFor(lengths), diagonal);
}

/** `diagonal` is absent where only the rows matter. */
export function onFace(context: Context, face: Face, diagonal?: Float64Array): Examination {
  const { structure } = context;
  const tangent =
    structure.n <= FEW_VARIABLES
      ? new DenseTangent(structure, face)
      : new SparseTangent(context, face, diagonal !== undefined);
  const known = diagonal ?? reals(structure.n);
  return {
    context,
    face,
    tangent,
    probe: new Probe(context, face, tangent, known),
    diagonal: known,
  };
}

/** The nearest direction on the face to a step in the caller's units. */
export function alongFace(
  { context, face, tangent }: Examination,
  step: Float64Array,
): Float64Array {
  const { structure, scaling } = context;
  const direction = reals(face.sizes.length);
  for (let j = 0; j < structure.n; j++)
    direction[j] = face.held[j] ? 0 : step[j] * scaling.factors[j];
  face.complete(direction);
  const length = face.lengthOf(direction);
  const normal = reals(direction.length);
  tangent.solve(undefined, direction.subarray(structure.n), normal);
  for (let j = 0; j < structure.n; j++) direction[j] -= normal[j];
  // Of a step at right angles to the face, only rounding error is left.
  return face.lengthOf(direction) > 1e-6 * length ? direction : direction.fill(0);
}

/**
 * The variables that the path says too little about. Their slopes are small, but were never seen to
 * be any larger, so it may be their units that make them so.
 */
function unsettled({ structure, scaling, sizes }: Context, face: Face, share: number): number[] {
  const { nonlinearVariables, linear } = structure;
  const { point, multipliers, weight } = face;
  const doubtful: number[] = [];
  for (const j of nonlinearVariables) {
    if (face.held[j] && !face.inward[j]) continue;
    let terms = weight * Math.abs(point.gradient[j]);
    for (let p = linear.columnStart[j]; p < linear.columnStart[j + 1]; p++)
      terms += Math.abs(point.jacobian[p] * multipliers[linear.rowIndex[p]]);
    const response = (weight * sizes.responses[j]) / scaling.factors[j];
    if (Math.abs(face.rates[j]) >= share * (terms + response)) doubtful.push(j);
  }
  return doubtful.slice(0, MOST_SURVEYED);
}
