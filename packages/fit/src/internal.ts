export { activeRows, boundHolds } from './holds.js';
export { after, type Descent, stepsOfDescent } from './levenberg-marquardt.js';
export { Loss } from './loss.js';
export { plateauAt } from './plateau.js';
export { type JacobianValue, Residuals, type VectorFunction } from './residuals.js';
export { uncertaintyOf } from './uncertainty.js';
