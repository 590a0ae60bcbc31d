export { crossedBounds, rowName, variableName } from './crossed-bounds.js';
export { asNonlinear } from './mps/as-nonlinear.js';
