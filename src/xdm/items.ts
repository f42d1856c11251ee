// Every kind of item, for the layers above. Files in this folder import from the files named here.

export * from './collections/arrays.js';
export * from './atomic/types.js';
export * from './atomic/date-time.js';
export * from './atomic/decimal.js';
export * from './atomic/duration.js';
export * from './collections/maps.js';
export * from './atomic/numeric.js';
export * from './values.js';
