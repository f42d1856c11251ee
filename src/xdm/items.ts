// Every kind of item, for the layers above. Files in this folder import from the files named here.

export * from './arrays.js';
export * from './atomic-types.js';
export * from './date-time.js';
export * from './decimal.js';
export * from './duration.js';
export * from './maps.js';
export * from './numeric.js';
export * from './values.js';
