export * from './dense/exports.js';
export * from './ldl/exports.js';
