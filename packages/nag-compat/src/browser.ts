export { e04vhf } from './routines/e04vhf.js';
export { e04vjf } from './routines/e04vjf.js';
export { type Completion, NagError } from './routines/failure.js';
export { e04vkf, e04vlf, e04vmf, e04vnf, e04vrf, e04vsf } from './routines/options.js';
export { e04vgf } from './routines/session.js';
export type { Usrfun } from './routines/usrfun.js';
export { bindUnit, x04aaf, x04abf, x04acf, x04adf, x04baf } from './units/routines.js';
