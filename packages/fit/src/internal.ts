export { descend } from './levenberg-marquardt.js';
export { Residuals } from './residuals.js';
export { type Uncertainty, uncertaintyOf } from './uncertainty.js';
