export { examineFit } from './examine.js';
export { activeRows, boundHolds } from './holds.js';
export * from './index.js';
export { after, type Descent, stepsOfDescent, type Timed } from './levenberg-marquardt.js';
export { Loss } from './loss.js';
export { plateauAt } from './plateau.js';
export { type JacobianValue, Residuals, type VectorFunction } from './residuals.js';
export { uncertaintyOf } from './uncertainty.js';
