import { type Expression, Model } from '@superbasic/model';

/** The surface of least area over a dome, held at the edge of the unit square. */
export function obstacle(variables: number) {
  const side = Math.round(Math.sqrt(variables));
  const h = 1 / (side + 1);
  const offCentre = (index: number) => (index + 1) * h - 0.5;
  const dome = (k: number) =>
    0.3 - 3 * (offCentre(k % side) ** 2 + offCentre(Math.floor(k / side)) ** 2);

  const model = new Model();
  const u = model.variables('u', side * side, { lower: dome });
  const inside = (index: number) => index >= 0 && index < side;
  const height = (i: number, j: number) => (inside(i) && inside(j) ? u[i * side + j] : 0);
  const areas: Expression[] = [];
  for (let i = -1; i < side; i++) {
    for (let j = -1; j < side; j++) {
      const where = { h, here: height(i, j), east: height(i + 1, j), north: height(i, j + 1) };
      areas.push(model.expression('h * sqrt(h^2 + (east - here)^2 + (north - here)^2)', { where }));
    }
  }
  model.minimize(model.sum(areas));
  return { model };
}
