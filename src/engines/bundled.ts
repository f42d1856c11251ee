// What the benchmark takes from a worker's bundle, so that it times the engines as the server runs them.

export { parseXml } from '../xml/parse.js';
export { withTrees } from '../xml/tree.js';
export { compileStylesheet, loadStylesheet } from './index.js';
