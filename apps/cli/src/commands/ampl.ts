import { writeFileSync } from 'node:fs';
import { writeSol } from '@superbasic/formats';
import { EXIT_CODES } from '../bad-input.js';
import { readInput, withFile } from '../files.js';
import { workDone } from '../output/summary.js';
import { figures } from '../output/table.js';
import { readNlFile } from '../problem-file.js';
import { settingsOf } from '../settings.js';
import type { Answer } from '../solving/answer.js';
import { solveFile } from '../solving/solve-file.js';
import { amplRequest } from './ampl-words.js';

/** AMPL's `solve_result_num`. The hundreds are what modelling systems act on. */
const RESULT_CODES: Record<string, number | undefined> = {
  optimal: 0,
  inaccurate: 100,
  stationary: 101,
  infeasible: 200,
  unbounded: 300,
  'iteration-limit': 400,
  'minor-iteration-limit': 401,
  'time-limit': 402,
  'evaluation-limit': 403,
  'superbasics-limit': 404,
  stopped: 405,
  stalled: 501,
  undefined: 502,
};
const FAILURE = 500;

/** `superbasic STUB -AMPL [key=value]...` reads STUB.nl and writes STUB.sol. */
export function amplCommand([given, ...words]: string[], banner: string): number {
  const stub = given.replace(/\.nl$/, '');
  const request = amplRequest(process.env.superbasic_options ?? '', words);
  const settings = settingsOf(request);
  const file = readNlFile(`${stub}.nl`, readInput(`${stub}.nl`), request.objective);

  const warnings: string[] = [];
  const answer = solveFile(file, settings, (warning) => warnings.push(`Warning: ${warning}`));
  const text = writeSol(file.nl, {
    message: [headline(banner, answer), answer.message, ...warnings].join('\n'),
    code: RESULT_CODES[answer.status] ?? FAILURE,
    x: answer.x,
    multipliers: answer.multipliers,
    objective: request.objective,
  });
  withFile(`${stub}.sol`, () => writeFileSync(`${stub}.sol`, text));
  // The outcome is in the file. To the caller, any other exit code means that there is no file.
  return EXIT_CODES.optimal;
}

function headline(banner: string, answer: Answer): string {
  const objective = Number.isNaN(answer.objective)
    ? ''
    : `; objective ${figures(answer.objective, 11)}`;
  return `${banner}: ${answer.status}${objective}; ${workDone(answer)}`;
}
