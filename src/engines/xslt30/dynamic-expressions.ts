// Expressions that are compiled while a stylesheet runs: those of xsl:evaluate, function-lookup() and parameters.

import { js } from '../../codegen/code.js';
import { checkSyntaxLength } from '../../runtime/limits.js';
import { flat } from '../../xdm/collections/spans.js';
import { fail, quoted, XPathError } from '../../xdm/errors.js';
import type { QNameValue, Sequence } from '../../xdm/items.js';
import { clarkName, FN_NAMESPACE } from '../../xml/names.js';
import { kindOf, NO_NODE, NodeKind, nodes, scopeOf } from '../../xml/tree.js';
import {
  type CompiledXPath,
  compileXPath,
  functionLookup,
  type XPathOptions,
} from '../../xpath31/compile.js';
import { Effects } from '../../xpath31/effects.js';
import type { CallSite } from '../../xpath31/functions/definition.js';
import type { Name } from '../../xpath31/parse/syntax.js';
import { storedAs } from '../../xpath31/plan/generate.js';
import { type Plan, traitsOf } from '../../xpath31/plan/plan.js';
import type { Callable } from '../../xpath31/plan/scope.js';
import type { Namespaces } from '../shared/names.js';
import { storedValue } from './generate/functions.js';
import { xsltFunction } from './generate/library.js';
import { functionKey } from './names.js';
import { aritiesToTry } from './runtime/enquiries.js';
import { xsltRuntime } from './runtime/index.js';
import type { FunctionFacts } from './runtime/program.js';
import type { Evaluation, ExpressionCompiler, Run } from './runtime/run.js';

const MAX_KEPT = 1000;

function callableFor(key: string, { parameters, result, stored }: FunctionFacts): Callable {
  const call = (args: Plan[]): Plan =>
    storedValue(stored, traitsOf(args, Effects.Unknown), (emit) => {
      const codes = args.map((argument, index) => storedAs(argument, parameters[index], emit));
      return js`run.host.linked.functions.get(${key})(${codes})`;
    });
  return { parameters, result, call };
}

function namespacesOf(node: number): Namespaces {
  const element = kindOf(node) === NodeKind.Element ? node : nodes.parent[node];
  return element !== NO_NODE && kindOf(element) === NodeKind.Element ? scopeOf(element).bindings : new Map();
}

export class DynamicExpressions implements ExpressionCompiler {
  private readonly bySite = new Map<CallSite, Map<string, CompiledXPath>>();
  private count = 0;

  constructor(private readonly functions: ReadonlyMap<string, FunctionFacts>) {}

  hasFunction(name: Pick<Name, 'uri' | 'local'>, arity: number | undefined): boolean {
    const isOwn = ([key, { parameters }]: [string, FunctionFacts]): boolean =>
      key === functionKey(clarkName(name.uri, name.local), arity ?? parameters.length);
    return (
      [...this.functions].some(isOwn) ||
      aritiesToTry(arity).some((each) => xsltFunction(name, each) !== undefined)
    );
  }

  optionsAt(site: CallSite): XPathOptions {
    const lookUp = (name: Name, arity: number): Callable | undefined =>
      this.stylesheetFunction(name, arity, true) ?? xsltFunction(name, arity);
    return { ...site, runtime: xsltRuntime, function: lookUp };
  }

  evaluate(
    site: CallSite,
    { text, item, parameters, parameterMap, namespaceNode, baseUri }: Evaluation,
  ): Sequence {
    checkSyntaxLength(text, 'An expression');
    const values = new Map(parameters.map(([name, value]) => [name, flat(value)]));
    for (const { key, value } of parameterMap?.entries() ?? [])
      values.set(clarkName((key as QNameValue).uri, (key as QNameValue).local), value);
    const variables = [...values.keys()];
    const namespaces = namespaceNode === undefined ? undefined : namespacesOf(namespaceNode);
    const compiled = this.kept(
      site,
      JSON.stringify([text, variables, baseUri, namespaces && [...namespaces]]),
      () => {
        const own = namespaces && { namespaces, defaultElementNamespace: namespaces.get('') ?? '' };
        return this.compileTarget(text, { ...site, ...own, baseUri: baseUri ?? site.baseUri, variables });
      },
    );
    return compiled(site.run, { item, values: [...values.values()] });
  }

  evaluateParameter(text: string, run: Run): Sequence {
    return compileXPath(text, { baseUri: run.invocation.source?.facts.uri })(run, { item: run.globalItem });
  }

  /** XSLT 3.0 §10.4.1: neither private functions nor XSLT's own can be called. */
  private compileTarget(text: string, given: XPathOptions): CompiledXPath {
    const lookUp = (name: Name, arity: number): Callable | undefined =>
      name.uri === FN_NAMESPACE
        ? undefined
        : (this.stylesheetFunction(name, arity, false) ?? xsltFunction(name, arity));
    const runtime = {
      ...xsltRuntime,
      functionNamed: functionLookup((site) => ({ ...site, runtime, function: lookUp })),
    } as object;
    try {
      return compileXPath(text, { ...given, runtime, function: lookUp });
    } catch (error) {
      if (!(error instanceof XPathError)) throw error;
      return fail('XTDE3160', `xsl:evaluate cannot compile ${quoted(text)}. ${error.message}`);
    }
  }

  private kept(site: CallSite, key: string, compile: () => CompiledXPath): CompiledXPath {
    let compiled = this.bySite.get(site)?.get(key);
    if (compiled !== undefined) return compiled;
    if (++this.count % MAX_KEPT === 0) this.bySite.clear();
    if (!this.bySite.has(site)) this.bySite.set(site, new Map());
    this.bySite.get(site)!.set(key, (compiled = compile()));
    return compiled;
  }

  private stylesheetFunction(
    { uri, local }: Name,
    arity: number,
    seesPrivate: boolean,
  ): Callable | undefined {
    const key = functionKey(clarkName(uri, local), arity);
    const facts = this.functions.get(key);
    return facts !== undefined && (seesPrivate || facts.isPublic) ? callableFor(key, facts) : undefined;
  }
}
