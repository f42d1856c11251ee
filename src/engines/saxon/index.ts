import type { Engine } from '../engine.js';
import { compile } from './compile.js';
import { SaxonStylesheet } from './stylesheet.js';

/** XSLT 2.0 and 3.0, by SaxonJS. docs/saxon.md tells how it runs. */
export const saxonEngine: Engine = {
  compile,
  load: (compiled) => new SaxonStylesheet(JSON.parse(compiled.program)),
};
