import { control } from '../problems/control.js';
import { network } from '../problems/network.js';
import { obstacle } from '../problems/obstacle.js';

const TIME_LIMIT = 120;
const builders = { control, obstacle, network };
const [name, size] = process.argv.slice(2);

const began = performance.now();
const { model } = builders[name as keyof typeof builders](Number(size));
// Sets up the derivatives, which the solve then reuses.
model.problem();
const built = performance.now();
const { status, objective, iterations, x, rows } = model.solve({ timeLimit: TIME_LIMIT });

const report = {
  variables: x.length,
  rows: rows.length,
  build: (built - began) / 1000,
  solve: (performance.now() - built) / 1000,
  status,
  objective,
  iterations,
  megabytes: Math.round(process.resourceUsage().maxRSS / 1024),
};
export type ScalingReport = typeof report;
console.log(JSON.stringify(report));
