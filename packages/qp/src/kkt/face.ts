import { type Controls, type Iterate, type SlackProblem, State } from '../slack-problem.js';
import { Point } from './point.js';
import { largest } from './vectors.js';

/** Where a variable lies. It can be `below` or `above` its bounds only if they are elastic. */
export const Place = { below: -2, atLower: -1, between: 0, atUpper: 1, above: 2 } as const;

export const isHeld = (place: number) => place === Place.atLower || place === Place.atUpper;

/** A guess of the place of every variable at the solution, and a point that keeps to it. */
export class Face {
  readonly places: Int8Array;
  readonly point: Point;
  /** From `measure`: the errors in the rows, and in the reduced costs of variables not held. */
  primalResidual = 0;
  dualResidual = 0;

  constructor(private readonly problem: SlackProblem) {
    this.places = new Int8Array(problem.lower.length);
    this.point = new Point(problem);
  }

  /** Takes the places from the states of a warm start, or else from where `start` lies. */
  guess({ states, reducedCosts }: Iterate, start: Point, warm: boolean): void {
    const { lower, upper, penalty } = this.problem;
    for (let j = 0; j < states.length; j++) {
      let place: number = Place.between;
      if (warm && states[j] === State.atLower && lower[j] > -Infinity) place = Place.atLower;
      else if (warm && states[j] === State.atUpper && upper[j] < Infinity) place = Place.atUpper;
      else if (warm && penalty[j] < Infinity && start.z[j] < lower[j] && reducedCosts[j] > 0) {
        place = Place.below;
      } else if (warm && penalty[j] < Infinity && start.z[j] > upper[j] && reducedCosts[j] < 0) {
        place = Place.above;
      } else if (lower[j] === upper[j]) place = Place.atLower;
      this.places[j] = place;
    }
  }

  /** The reduced cost that makes a variable stationary, when it is not held. */
  pull(j: number): number {
    const place = this.places[j];
    return place === Place.between ? 0 : (-place / 2) * this.problem.penalty[j];
  }

  /** Moves to `anchor`, but with held variables on their bounds and loose rows at their prices. */
  project(anchor: Point): void {
    const { places, point } = this;
    const { lower, upper, matrix } = this.problem;
    point.copy(anchor);
    for (let j = 0; j < places.length; j++) {
      if (isHeld(places[j])) point.z[j] = places[j] === Place.atLower ? lower[j] : upper[j];
      else if (j >= matrix.columns) point.y[j - matrix.columns] = this.pull(j);
    }
    point.evaluate();
  }

  measure(): void {
    const { places, point } = this;
    let residual = 0;
    for (let j = 0; j < places.length; j++) {
      if (isHeld(places[j])) continue;
      residual = Math.max(residual, Math.abs(point.reducedCosts[j] - this.pull(j)));
    }
    this.dualResidual = residual;
    this.primalResidual = largest(point.rowResidual);
  }

  /** Whether the point meets the rows and is stationary on the face. */
  isSolved(controls: Controls): boolean {
    return (
      this.primalResidual <= this.point.primalTolerance(controls) &&
      this.dualResidual <= this.point.dualTolerance(controls)
    );
  }

  /** Counts the variables whose value or reduced cost contradicts their place, and may move them. */
  review(controls: Controls, relative: number, move: boolean): number {
    const { places, point } = this;
    const primalTolerance = point.primalTolerance(controls, relative);
    const dualTolerance = point.dualTolerance(controls, relative);
    let misplaced = 0;
    for (let j = 0; j < places.length; j++) {
      const place = isHeld(places[j])
        ? this.placeByCost(j, dualTolerance)
        : this.placeByValue(j, primalTolerance);
      if (place === places[j]) continue;
      misplaced++;
      if (move) places[j] = place;
    }
    return misplaced;
  }

  /** Whether every variable held on a bound that it could leave is pressed against it. */
  isStrictlyHeld(controls: Controls): boolean {
    const { lower, upper } = this.problem;
    const { reducedCosts } = this.point;
    const tolerance = this.point.dualTolerance(controls);
    return this.places.every(
      (place, j) =>
        !isHeld(place) || lower[j] === upper[j] || Math.abs(reducedCosts[j]) > tolerance,
    );
  }

  /** Writes the point and its states. */
  store({ x, states, reducedCosts }: Iterate): void {
    const { places, point } = this;
    const { lower, upper } = this.problem;
    x.set(point.z);
    reducedCosts.set(point.reducedCosts);
    for (let j = 0; j < places.length; j++) {
      const high = lower[j] === upper[j] ? reducedCosts[j] < 0 : places[j] === Place.atUpper;
      if (isHeld(places[j])) states[j] = high ? State.atUpper : State.atLower;
      else states[j] = State.superbasic;
    }
  }

  private placeByCost(j: number, tolerance: number): number {
    const { lower, upper, penalty } = this.problem;
    const place = this.places[j];
    const cost = this.point.reducedCosts[j];
    if (lower[j] !== upper[j] && place * cost > tolerance) return Place.between;
    if (Math.abs(cost) > penalty[j] + tolerance) return cost > 0 ? Place.below : Place.above;
    return place;
  }

  private placeByValue(j: number, tolerance: number): number {
    const { lower, upper } = this.problem;
    const place = this.places[j];
    const value = this.point.z[j];
    if (place === Place.below) return value > lower[j] + tolerance ? Place.atLower : place;
    if (place === Place.above) return value < upper[j] - tolerance ? Place.atUpper : place;
    if (value < lower[j] - tolerance) return Place.atLower;
    return value > upper[j] + tolerance ? Place.atUpper : place;
  }
}
