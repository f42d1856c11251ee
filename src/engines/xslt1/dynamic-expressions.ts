// Compiles XPath that arrives at run time: dyn:evaluate's strings, and parameters given as expressions.

import { LRUCache } from 'lru-cache';
import { js } from '../../codegen/code.js';
import { Emitter, link } from '../../codegen/emitter.js';
import { checkSyntaxLength } from '../../runtime/limits.js';
import { Uses } from '../../xpath1/analyze/environment.js';
import { generateAs } from '../../xpath1/generate/expression.js';
import { parseXPath } from '../../xpath1/parse/parser.js';
import type { Expression } from '../../xpath1/parse/syntax.js';
import { XPathSyntaxError } from '../../xpath1/parse/tokens.js';
import type { Value } from '../../xpath1/runtime/values.js';
import { uriOfPrefix } from '../shared/names.js';
import { type TopLevel, XsltEnvironment } from './generate/environment.js';
import { builtInFunctions, userFunctionCall } from './generate/functions.js';
import { xsltRuntime } from './runtime/index.js';
import type { LinkedProgram } from './runtime/program.js';
import type { DynamicSite, Focus, Run } from './runtime/run.js';

type Compiled = (run: Run, locals: Value[], focus: Focus) => Value;

const CACHED_CHARACTERS = 256 * 1024;
const ENTRY_OVERHEAD = 500;
/** A func:function takes node, position and size before its own parameters. */
const FOCUS_PARAMETERS = 3;

export class DynamicExpressions {
  private readonly cache = new LRUCache<string, Compiled>({ maxSize: CACHED_CHARACTERS });
  private readonly topLevel: TopLevel;

  constructor({ globals, functions }: LinkedProgram) {
    this.topLevel = {
      variable: (name) =>
        globals.has(name)
          ? { type: 'any', uses: Uses.Run, generate: () => js`run.host.linked.globals.get(${name})()` }
          : undefined,
      function: (name) =>
        builtInFunctions.get(name) ??
        (functions.has(name)
          ? userFunctionCall(
              js`run.host.linked.functions.get(${name})`,
              functions.get(name)!.length - FOCUS_PARAMETERS,
            )
          : undefined),
      functionNames: () => [...builtInFunctions.keys(), ...functions.keys()],
      reportFault: () => {},
    };
  }

  /** Nothing if the text is not an expression. */
  compile(text: string, site: DynamicSite): Compiled | undefined {
    checkSyntaxLength(text, 'An expression');
    const key = `${site.key}${text}`;
    let compiled = this.cache.get(key);
    if (compiled !== undefined) return compiled;
    try {
      compiled = this.generate(
        parseXPath(text, (prefix) => uriOfPrefix(prefix, site.namespaces)),
        site,
      );
    } catch (error) {
      if (error instanceof XPathSyntaxError) return undefined;
      throw error;
    }
    this.cache.set(key, compiled, { size: key.length + ENTRY_OVERHEAD });
    return compiled;
  }

  private generate(expression: Expression, { baseUri, namespaces, localNames }: DynamicSite): Compiled {
    const emit = new Emitter();
    const environment = localNames.reduce(
      (outer, name, index) => outer.withLocal({ name, type: 'any', code: js`locals[${index}]` }),
      new XsltEnvironment(this.topLevel, { place: {}, baseUri, namespaces }, js`current`),
    );
    const context = { emit, environment, node: js`node`, position: js`position`, size: js`size` };
    emit.line(js`var run;`);
    emit.block(js`return (caller, locals, { node, position, size, current }) =>`, () => {
      emit.line(js`run = caller; reset();`);
      emit.line(js`return ${generateAs('any', expression, context)};`);
    });
    return link(emit.finish().source, xsltRuntime, 'compiled-expression');
  }
}
