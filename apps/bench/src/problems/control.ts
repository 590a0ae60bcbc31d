import { Model } from '@superbasic/model';

export const FLOOR = -0.4;

/**
 * Brings a Van der Pol oscillator to rest with a bounded force and a floor on its velocity, by the
 * trapezoidal rule. The first state is a pair of parameters.
 */
export function control(variables: number, horizon = 5) {
  const points = Math.round(variables / 3);
  const h = horizon / (points - 1);
  const model = new Model();
  const state = model.parameters('state', [1, 0]);
  const position = model.variables('position', points);
  const velocity = model.variables('velocity', points, {
    lower: (k) => (k === 0 ? -Infinity : FLOOR),
  });
  const force = model.variables('force', points, { lower: -1, upper: 1 });
  const acceleration = position.map((_, k) =>
    model.expression('(1 - position[k]^2) * velocity[k] - position[k] + force[k]', {
      where: { k },
    }),
  );

  model.constraint(position[0].equals(state[0]));
  model.constraint(velocity[0].equals(state[1]));
  for (let k = 0; k + 1 < points; k++) {
    const where = { k, h, a: acceleration };
    model.constraint('position[k+1] == position[k] + h/2 * (velocity[k] + velocity[k+1])', {
      where,
    });
    model.constraint('velocity[k+1] == velocity[k] + h/2 * (a[k] + a[k+1])', { where });
  }
  model.minimize(model.sum([...position, ...velocity, ...force].map((v) => v.square())).times(h));
  return { model, state, position, velocity, force };
}
