export { InputError } from '@superbasic/sparse-la';
export { type CurveFit, curveFit } from './curve-fit.js';
export { type Equations, findRoot } from './find-root.js';
export { type Fit, type FitOptions, type LeastSquares, leastSquares } from './least-squares.js';
