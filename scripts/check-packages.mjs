// Proves, outside the checkout, that each way to install gives working imports, types and command.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { runInNewContext } from 'node:vm';
import { buildSync } from 'esbuild';

const { version } = JSON.parse(readFileSync('package.json', 'utf8'));
const program = readFileSync('scripts/consumer.ts', 'utf8');
const umbrellaProgram = `${program.replaceAll('@superbasic/', 'superbasic/')}
import * as root from 'superbasic';
check('the root has the same objects', root.minimize === minimize && root.Model === Model);
`;
// A user's shell has none of the settings and tools that a package script is given.
const env = Object.fromEntries(Object.entries(process.env).filter(([key]) => !/^npm_/.test(key)));
env.PATH = env.PATH.replaceAll(/[^:;]*node_modules[^:;]*[:;]/g, '');

const tool = (name) => resolve('node_modules/.bin', name);

function run(command, words, options) {
  try {
    return execFileSync(command, words, { encoding: 'utf8', stdio: 'pipe', ...options });
  } catch ({ message, stdout }) {
    throw new Error(`${message}\n${stdout}`);
  }
}

function checkTarball(tarball) {
  const files = run('tar', ['-tzf', tarball]).split('\n');
  for (const name of ['LICENSE', 'README.md']) {
    assert(files.includes(`package/${name}`), `${tarball} has no ${name}`);
  }
  run(tool('publint'), ['run', tarball, '--strict']);
  // The command has no imports to check, and some subpaths are for Node alone.
  if (!tarball.includes('superbasic-cli-')) {
    const nodeOnly = tarball.includes('-sweep-') ? ['internal', 'thread'] : ['files'];
    run(tool('attw'), [tarball, '--profile', 'esm-only', '--exclude-entrypoints', ...nodeOnly]);
  }
  // TypeScript's old `node10` lookup ignores `exports`. Only the umbrella has fields for it.
  if (tarball.endsWith(`superbasic-${version}.tgz`)) {
    run(tool('attw'), [tarball, '--profile', 'strict', '--ignore-rules', 'cjs-resolves-to-esm']);
  }
}

/** The settings that docs/browser.md gives for a project that compiles to CommonJS. */
function checkCommonJs(cwd, text) {
  writeFileSync(join(cwd, 'required.cts'), text);
  for (const module of [['nodenext'], ['commonjs', '--moduleResolution', 'bundler']]) {
    const settings = ['--strict', '--target', 'es2022', '--module', ...module];
    run(tool('tsc'), [...settings, 'required.cts'], { cwd });
    assert.match(readFileSync(join(cwd, 'required.cjs'), 'utf8'), /\brequire\(/);
    run(process.execPath, ['required.cjs'], { cwd, env });
  }
}

function checkBrowserFile(cwd) {
  const script = readFileSync(join(cwd, 'node_modules/superbasic/dist/superbasic.min.js'), 'utf8');
  const use = "new Superbasic.Model('var x >= 2; minimize x').solve().objective";
  assert.equal(runInNewContext(`${script};${use}`, { performance }), 2);
}

function checkInstall(cwd, sources, text) {
  mkdirSync(cwd);
  writeFileSync(join(cwd, 'package.json'), '{ "type": "module" }');
  writeFileSync(join(cwd, 'program.ts'), text);
  run('npm', ['install', '--no-audit', '--no-fund', '--prefer-offline', ...sources], { cwd, env });

  const strictly = ['--strict', '--module', 'nodenext', '--target', 'es2022'];
  run(tool('tsc'), [...strictly, 'program.ts'], { cwd });
  run(process.execPath, ['program.js'], { cwd, env });
  checkCommonJs(cwd, text);
  if (text === umbrellaProgram) checkBrowserFile(cwd);
  // This fails if anything that a page would import needs Node.
  const entryPoints = [join(cwd, 'program.js')];
  buildSync({ entryPoints, bundle: true, platform: 'browser', write: false });

  const command = join(cwd, 'node_modules/.bin/superbasic');
  assert.equal(run(command, ['--version'], { cwd, env }), `Superbasic ${version}\n`);
  const line = run(command, ['solve', '--json', resolve('docs/examples/workshop.mps')], { env });
  assert.equal(JSON.parse(line).objective, 16);
  checkSweep(command, cwd);
}

/** The threads find their entry, and an ordinary install carries no queue, but says what to add. */
function checkSweep(command, cwd) {
  const [model, cases] = ['tank.model', 'tanks.csv'].map((name) => resolve('docs/examples', name));
  const sweep = ['sweep', model, '--cases', cases, '--out', 'results.csv'];
  assert.match(run(command, [...sweep, '--jobs', '2'], { cwd, env }), /optimal +3/);
  assert(!existsSync(join(cwd, 'node_modules/bullmq')), 'bullmq was installed');
  const queue = ['--queue', 'redis://127.0.0.1:0'];
  assert.throws(() => run(command, [...sweep, ...queue], { cwd, env }), /npm install bullmq/);
}

/** Commits the files as they are now to a new repository, and returns its URL. */
function snapshot(repository) {
  run('git', ['init', '--bare', repository]);
  const identity = ['-c', 'user.name=check', '-c', 'user.email=', '-c', 'commit.gpgSign=false'];
  const git = ['--git-dir', repository, '--work-tree', '.', ...identity];
  run('git', [...git, 'add', '--all']);
  run('git', [...git, 'commit', '--message', 'Snapshot']);
  return `git+${pathToFileURL(repository)}`;
}

const scratch = mkdtempSync(join(tmpdir(), 'superbasic-'));
try {
  const folder = join(scratch, 'tarballs');
  run(process.execPath, ['scripts/pack.mjs', folder]);
  const tarballs = readdirSync(folder).map((name) => join(folder, name));
  tarballs.forEach(checkTarball);
  console.log(`${tarballs.length} tarballs have a licence and a README, and pass the linters.`);

  const umbrella = join(folder, `superbasic-${version}.tgz`);
  const installs = [
    ['umbrella', [umbrella], umbrellaProgram],
    ['separate', tarballs.filter((tarball) => tarball !== umbrella), program],
    ['git', [snapshot(join(scratch, 'superbasic.git'))], umbrellaProgram],
  ];
  for (const [name, sources, text] of installs) {
    checkInstall(join(scratch, name), sources, text);
    console.log(`The ${name} install gives imports, requires, types and the command.`);
  }
} finally {
  rmSync(scratch, { recursive: true });
}
