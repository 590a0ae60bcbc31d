// Packs the umbrella and each package, once built, into tarballs/ or the folder that is named.
import { execSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { resolve } from 'node:path';

const destination = resolve(process.argv[2] ?? 'tarballs');
const packages = readdirSync('packages').map((name) => `packages/${name}`);
for (const cwd of ['.', ...packages, 'apps/cli']) {
  execSync(`pnpm pack --pack-destination "${destination}"`, { cwd });
}
console.log(`In ${destination}: ${readdirSync(destination).join(', ')}`);
