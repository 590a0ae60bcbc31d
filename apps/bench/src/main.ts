import { execFileSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const folder = new URL('./suites/', import.meta.url);
const suites = readdirSync(folder)
  .filter((file) => file.endsWith('.js'))
  .map((file) => file.slice(0, -'.js'.length));
const chosen = process.argv.length > 2 ? process.argv.slice(2) : suites;

const unknown = chosen.find((name) => !suites.includes(name));
if (unknown !== undefined) {
  console.error(`There is no benchmark "${unknown}". Choose from: ${suites.join(', ')}.`);
  process.exit(2);
}

// A process for each suite, so that none inherits another's heap or compiled code.
for (const name of chosen) {
  const suite = fileURLToPath(new URL(`${name}.js`, folder));
  execFileSync(process.execPath, ['--expose-gc', suite], { stdio: 'inherit' });
}
