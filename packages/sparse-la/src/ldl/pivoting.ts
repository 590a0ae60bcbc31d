import type { Front } from './front.js';
import { SMALL_FRONT } from './frontal-storage.js';

/**
 * A choice among a front's own candidates makes no fill, so there a pivot is held to this threshold
 * even if the caller's is lower.
 */
const FREE_THRESHOLD = 0.01;
/** A trial that fails applies the pending updates in vain, at the cost of doing so for this many columns. */
const TRIAL_COST = 32;

/**
 * Eliminates summed variables for as long as there is a pivot that keeps the entries of L within
 * 1 / threshold. A column with nothing above `tiny` is a zero pivot.
 */
export function eliminateStablePivots(front: Front, threshold: number, tiny: number): void {
  let candidate = front.eliminated;
  let wastedTrials = 0;
  for (let failures = 0; failures < front.summed - front.eliminated && !front.isLate; ) {
    if (candidate === front.eliminated && front.size <= SMALL_FRONT) {
      front.eliminateInPlace(threshold, Math.max(threshold, FREE_THRESHOLD), tiny);
      if (front.eliminated === front.summed) return;
      if (front.eliminated > candidate) failures = 0;
      candidate = front.eliminated;
    }
    failures = tryPivot(front, candidate, threshold, tiny) ? 0 : failures + 1;
    if (failures > 0 && ++wastedTrials * TRIAL_COST > front.size - front.eliminated) {
      front.update();
      wastedTrials = 0;
    }
    // Those that failed wait for the next round, by which time updates may have mended them.
    candidate = Math.max(candidate + 1, front.eliminated);
    if (candidate >= front.summed) candidate = front.eliminated;
  }
}

/** Counts all the summed variables that are left as zero pivots. */
export function discardSummed(front: Front): void {
  while (front.eliminated < front.summed) {
    front.eliminateSingle(front.eliminated, front.loadTrial(0, front.eliminated), 0);
  }
}

/** Eliminates variable j, or the summed variable most strongly tied to it, or both, if it can. */
function tryPivot(front: Front, j: number, threshold: number, tiny: number): boolean {
  const { data } = front.storage;
  const trial = front.loadTrial(0, j);
  const pivot = data[trial + j];
  const magnitude = Math.abs(pivot);
  data[trial + j] = 0;
  const inSummed = front.largest(trial, front.eliminated, front.summed);
  const largest = Math.max(inSummed, front.largest(trial, front.summed, front.size));

  if (magnitude <= tiny && largest <= tiny) {
    front.eliminateSingle(j, trial, 0);
    return true;
  }
  const acceptable = magnitude > tiny && magnitude >= threshold * largest;
  if (!acceptable || magnitude < FREE_THRESHOLD * inSummed) {
    if (inSummed > 0 && tryPartner(front, j, pivot, inSummed, threshold, tiny)) return true;
  }
  if (acceptable) front.eliminateSingle(j, trial, 1 / pivot);
  return acceptable;
}

/** With j in the first trial column, tries the block [a b; b c] of j and its partner: c, then all. */
function tryPartner(
  front: Front,
  j: number,
  a: number,
  tie: number,
  threshold: number,
  tiny: number,
): boolean {
  const { data } = front.storage;
  const { eliminated, size } = front;
  const first = front.trial(0);
  let partner = eliminated;
  while (Math.abs(data[first + partner]) !== tie) partner++;
  const second = front.loadTrial(1, partner);
  const b = data[first + partner];
  const c = data[second + partner];

  data[second + partner] = data[second + j] = 0;
  const inSecond = front.largest(second, eliminated, size);
  if (
    Math.abs(c) > tiny &&
    Math.abs(c) >= Math.max(threshold, FREE_THRESHOLD) * Math.max(inSecond, tie)
  ) {
    data[second + j] = b;
    front.eliminateSingle(partner, second, 1 / c);
    return true;
  }

  data[first + partner] = 0;
  const inFirst = front.largest(first, eliminated, size);
  data[first + partner] = b;
  const determinant = a * c - b * b;
  const magnitude = Math.abs(determinant);
  const stable =
    magnitude >= 0.5 * b * b &&
    magnitude > tiny * Math.max(Math.abs(a), tie, Math.abs(c)) &&
    magnitude >= threshold * (Math.abs(c) * inFirst + tie * inSecond) &&
    magnitude >= threshold * (tie * inFirst + Math.abs(a) * inSecond);
  if (stable) front.eliminatePair(j, partner, c / determinant, -b / determinant, a / determinant);
  return stable;
}
