import { Model } from '@superbasic/model';

const SPEED = 1;
const TURN_RATE = 0.8;

/**
 * A vehicle with a limited speed and rate of turn chases a target that runs round a circle. Its
 * first state and the time are parameters.
 */
export function vehicle(variables: number, horizon = 6) {
  const points = Math.round(variables / 5);
  const h = horizon / (points - 1);
  const model = new Model();
  const state = model.parameters('state', [0, 0, 0]);
  const time = model.parameter('time', 0);
  for (const [axis, name] of ['x', 'y', 'heading'].entries()) {
    model.variables(name, points, {
      lower: (k) => (k === 0 ? state[axis] : -Infinity),
      upper: (k) => (k === 0 ? state[axis] : Infinity),
    });
  }
  const speed = model.variables('speed', points - 1, { lower: 0, upper: SPEED });
  const turn = model.variables('turn', points - 1, { lower: -TURN_RATE, upper: TURN_RATE });

  const costs = speed.map((_, k) => {
    const where = { k, h };
    const course = '(heading[k] + heading[k+1]) / 2';
    model.constraint(`x[k+1] == x[k] + h * speed[k] * cos(${course})`, { where });
    model.constraint(`y[k+1] == y[k] + h * speed[k] * sin(${course})`, { where });
    model.constraint('heading[k+1] == heading[k] + h * turn[k]', { where });
    const angle = '(time + h * (k + 1)) / 2';
    const miss = `(x[k+1] - 2.5 * cos(${angle}))^2 + (y[k+1] - 2.5 * sin(${angle}))^2`;
    return model.expression(`${miss} + (speed[k]^2 + turn[k]^2) / 10`, { where });
  });
  model.minimize(model.sum(costs).times(h));
  return { model, state, time, speed, turn };
}
