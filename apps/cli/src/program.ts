import { parseNumber } from '@superbasic/options-parser';
import { Command, CommanderError, InvalidArgumentError, Option } from 'commander';
import { BadInput, ClosedPipe, EXIT_CODES } from './bad-input.js';
import { amplCommand, stubCall } from './commands/ampl.js';
import { amplKeyList } from './commands/ampl-keys.js';
import { optionsCommand } from './commands/options.js';
import { solveCommand } from './commands/solve.js';
import type { ModelInputs } from './model-file.js';
import { HESSIANS, METHODS, secondsIn } from './settings.js';
import { terminal } from './threads/terminal.js';
import { versionOf } from './version.js';

const COMMANDS = ['solve', 'sweep', 'worker', 'options', 'help'];
const WARM_CHOICES = ['auto', 'always', 'never'];

const EPILOGUE = `
For AMPL, Pyomo and JuMP:
  superbasic STUB -AMPL [key=value]...   solve STUB.nl and write STUB.sol
  superbasic [-s] STUB [key=value]...    solve and print; with -s, also write STUB.sol
  superbasic -=                          list the keys

The exit code is 0 if every file or case ends optimal, 1 for another outcome, and 2 for bad input.`;

/** Does what the command line asks, in the working thread. */
export async function run(entry: URL): Promise<void> {
  const banner = `Superbasic ${versionOf(entry)}`;
  const { words } = terminal;
  try {
    const call = stubCall(words, COMMANDS);
    if (call) terminal.setExitCode(amplCommand(call, banner));
    else if (words[0] === '-=') terminal.print(amplKeyList());
    else
      await describeProgram(banner).parseAsync(words[0] === '-?' ? ['--help'] : words, {
        from: 'user',
      });
  } catch (error) {
    if (error instanceof ClosedPipe) {
      terminal.setExitCode(EXIT_CODES.otherOutcome);
      return;
    }
    if (error instanceof BadInput) terminal.warn(error.message);
    else if (!(error instanceof CommanderError)) throw error;
    // Commander also ends --help and --version by throwing.
    if (error instanceof BadInput || error.exitCode !== 0)
      terminal.setExitCode(EXIT_CODES.badInput);
  }
}

function describeProgram(banner: string): Command {
  const program = new Command('superbasic')
    .description('Solves sparse nonlinear, quadratic and linear optimisation problems.')
    .version(banner, '-v, --version', 'show the version')
    .helpOption('-h, --help', 'show this help')
    .helpCommand('help [command]', 'show the help for a command')
    .addHelpText('after', EPILOGUE)
    .showHelpAfterError('(superbasic --help shows the usage)')
    .exitOverride()
    .configureOutput({
      writeOut: (text) => terminal.print(text.trimEnd()),
      writeErr: (text) => terminal.warn(text.trimEnd()),
    });

  const solve = program
    .command('solve')
    .description('solve model text, or .nl, MPS or QPS files, gzipped or not')
    .argument('<file...>')
    .option('--json', 'write a line of JSON for each file, and nothing else')
    .option('--all', 'list every variable and multiplier');
  withSolverFlags(solve, 'file')
    .option('--print-file <file>', "write the full log, in E04VHF's layout")
    .option('--save-basis <file>', 'save the basis from time to time, and at the end')
    .option('--load-basis <file>', 'start from a saved basis');
  withBatchFlags(solve).action(async (paths, flags) =>
    terminal.setExitCode(await solveCommand(paths, flags)),
  );

  const sweep = program
    .command('sweep')
    .description('solve model text for each row of a table; run it again to resume')
    .argument('<model>')
    .requiredOption('--cases <file>', 'a CSV file with a column for each parameter')
    .requiredOption('--out <file>', 'the CSV file to write')
    .addOption(
      new Option('--warm <when>', 'when a case starts from the one before').choices(WARM_CHOICES),
    );
  withBatchFlags(withSolverFlags(sweep, 'case')).action(async (path, flags) =>
    terminal.setExitCode(await (await import('./commands/sweep.js')).sweepCommand(path, flags)),
  );

  program
    .command('worker')
    .description('solve the cases and starts that others put on a queue, until Ctrl-C')
    .requiredOption('--queue <url>', 'the Redis to serve, as redis://HOST:PORT')
    .option('--jobs <count>', 'how many threads; by default, one for each core', parseWhole)
    .action(async (flags) => (await import('./commands/worker.js')).workerCommand(flags));

  program
    .command('options')
    .description('list the keywords and their defaults, or check an options file')
    .argument('[file]')
    .action((path) => terminal.setExitCode(optionsCommand(path)));

  return program;
}

function withSolverFlags(command: Command, unit: 'file' | 'case'): Command {
  return command
    .option('--options <file>', 'read a Begin/End options file')
    .option('--set <option>', "set one option, as 'Major iterations 50'; may be repeated", collect)
    .option('--time-limit <seconds>', `the most time for each ${unit}`, parseSeconds)
    .addOption(
      new Option('--hessian <kind>', 'where second derivatives come from').choices(HESSIANS),
    )
    .addOption(new Option('--method <kind>', 'which method to use').choices(METHODS))
    .option('--data <file>', 'give model text the columns of a CSV file; may be repeated', collect)
    .addOption(
      new Option('--decimal <mark>', 'the decimal mark of the data').choices(['point', 'comma']),
    )
    .option('--param <name=value>', 'set a parameter of model text; may be repeated', parseParam);
}

function withBatchFlags(command: Command): Command {
  return command
    .option('--starts <count>', 'try so many starts, and keep the best result', parseWhole)
    .option('--seed <number>', 'pick other starts', parseWhole)
    .option('--jobs <count>', 'how many threads; by default, every core if that pays', parseWhole)
    .addOption(
      new Option('--queue <url>', 'use the workers of a Redis, as redis://HOST:PORT').conflicts(
        'jobs',
      ),
    );
}

function parseWhole(text: string): number {
  if (!/^\s*\d+\s*$/.test(text)) throw new InvalidArgumentError('It must be a whole number.');
  return Number(text);
}

const collect = (value: string, earlier: string[] = []) => [...earlier, value];

function parseSeconds(text: string): number {
  const seconds = secondsIn(text);
  if (seconds === undefined) throw new InvalidArgumentError('It must be a number, 0 or more.');
  return seconds;
}

function parseParam(text: string, earlier: ModelInputs['param'] = []): ModelInputs['param'] {
  const [, name, given = ''] = /^\s*([^=\s]+)\s*=\s*(\S+)\s*$/.exec(text) ?? [];
  const value = /^[+-]?Infinity$/.test(given) ? Number(given) : parseNumber(given);
  if (value === undefined) {
    throw new InvalidArgumentError('It must be a name and one number, as in rate=0.5.');
  }
  return [...earlier, [name, value]];
}
