import type { Model, Solution } from '@superbasic/model';
import { control, FLOOR } from './control.js';
import { vehicle } from './vehicle.js';

const SAMPLE_TIME = 0.05;

/** A model, and how its parameters move in one tick under the first controls of a plan. */
export interface Plant {
  readonly model: Model;
  advance(plan: Solution, tick: number): void;
}

export function chase(variables: number): Plant {
  const { model, state, time, speed, turn } = vehicle(variables);
  const [x, y, heading] = state;
  return {
    model,
    advance(plan, tick) {
      const gust = 0.1 * Math.sin(tick);
      x.value += SAMPLE_TIME * plan.value(speed[0]) * Math.cos(heading.value);
      y.value += SAMPLE_TIME * plan.value(speed[0]) * Math.sin(heading.value);
      heading.value += SAMPLE_TIME * (plan.value(turn[0]) + gust);
      time.value += SAMPLE_TIME;
    },
  };
}

export function oscillator(variables: number): Plant {
  const { model, state, force } = control(variables);
  const [position, velocity] = state;
  return {
    model,
    advance(plan, tick) {
      const [p, v] = [position.value, velocity.value];
      const acceleration = (1 - p * p) * v - p + plan.value(force[0]) + 0.1 * Math.sin(tick);
      position.value += SAMPLE_TIME * v;
      // From below the floor there would be no feasible plan.
      velocity.value = Math.max(FLOOR, v + SAMPLE_TIME * acceleration);
    },
  };
}
