import { type Expression, Model } from '@superbasic/model';

/** Evenly spread over [0, 1), with no pattern that follows the grid. */
const scatter = (k: number) => (k * k * Math.SQRT2) % 1;

/**
 * Traffic on a grid of two-way roads, whose travel times rise with the fourth power of their flows.
 * Each junction sends or takes an amount of its own.
 */
export function network(variables: number) {
  const side = Math.round(0.5 + Math.sqrt(variables / 4));
  const junctions = side * side;
  const roads: [from: number, to: number][] = [];
  for (let k = 0; k < junctions; k++) {
    if ((k + 1) % side !== 0) roads.push([k, k + 1], [k + 1, k]);
    if (k + side < junctions) roads.push([k, k + side], [k + side, k]);
  }

  const model = new Model();
  const flow = model.variables('flow', roads.length, { lower: 0 });
  const outflows = Array.from({ length: junctions }, (): Expression[] => []);
  const costs = roads.map(([from, to], k) => {
    outflows[from].push(flow[k]);
    outflows[to].push(flow[k].times(-1));
    const where = { f: flow[k], time: 1 + scatter(k), capacity: 0.5 + scatter(k + roads.length) };
    return model.expression('time * f * (1 + 0.15 * (f / capacity)^4)', { where });
  });
  const supplies = outflows.map((_, k) => 4 * scatter(k));
  const mean = supplies.reduce((total, supply) => total + supply) / junctions;
  // The last junction's balance follows from the others.
  for (let k = 0; k + 1 < junctions; k++) {
    model.constraint(model.sum(outflows[k]).equals(supplies[k] - mean));
  }
  model.minimize(model.sum(costs));
  return { model };
}
