// The xslt30 engine: XSLT 2.0 and 3.0, compiled to JavaScript (docs/xslt30.md).

import type { CompiledStylesheet, Engine } from '../engine.js';
import { compileProgram } from './compile.js';
import type { Xslt30CompileContext } from './invocation.js';
import { transform, Xslt30Stylesheet } from './stylesheet.js';

export { Xslt30Stylesheet };
export { Declined } from './declined.js';
export type {
  Destination,
  Invocation,
  ResultOpener,
  ResultRequest,
  Xslt30CompileContext,
} from './invocation.js';

export function compileXslt30(uri: string, context: Xslt30CompileContext): CompiledStylesheet {
  return compileProgram(uri, context, transform);
}

export const xslt30Engine: Engine = {
  compile: async (uri, context) => compileXslt30(uri, context),
  load: (compiled) => new Xslt30Stylesheet(compiled),
};
