export { crossedBounds, rowName, variableName } from './crossed-bounds.js';
export { decode } from './decode.js';
export { formatOf } from './format-of.js';
export { asNonlinear } from './mps/as-nonlinear.js';
