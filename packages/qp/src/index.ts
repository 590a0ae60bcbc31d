export type { QpProblem } from './problem.js';
export { State } from './slack-problem.js';
