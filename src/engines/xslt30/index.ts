// The xslt30 engine: XSLT 2.0 and 3.0, compiled to JavaScript (docs/xslt30.md).

import type { Engine } from '../engine.js';
import { compileXslt30 } from './compile.js';
import { Xslt30Stylesheet } from './stylesheet.js';

export { compileXslt30, Xslt30Stylesheet };
export { Declined } from './declined.js';
export type {
  Destination,
  Invocation,
  ResultOpener,
  ResultRequest,
  Xslt30CompileContext,
} from './invocation.js';

export const xslt30Engine: Engine = {
  compile: async (uri, context) => compileXslt30(uri, context),
  load: (compiled) => new Xslt30Stylesheet(compiled),
};
