// Static expressions, variables and parameters (XSLT 3.0 §9.6, §9.7). They are evaluated while the modules are read.

import { sameValue } from '../../../xdm/atomic/compare.js';
import {
  type Atomic,
  EMPTY,
  isAtomic,
  type Item,
  QNameValue,
  type Sequence,
  typeOf,
} from '../../../xdm/items.js';
import { coercion } from '../../../xdm/matching.js';
import { FN_NAMESPACE } from '../../../xml/names.js';
import { clarkName } from '../../../xml/names.js';
import type { Name } from '../../../xml/outline.js';
import { parseXml } from '../../../xml/parse.js';
import { compileXPath, functionLookup, xpath31Runtime } from '../../../xpath31/compile.js';
import { DynamicContext, type DynamicOptions } from '../../../xpath31/dynamic-context.js';
import { indexFunctions } from '../../../xpath31/functions/definition.js';
import { parseXPath } from '../../../xpath31/parse/parser.js';
import type { Expression } from '../../../xpath31/parse/syntax.js';
import { callableOf } from '../../../xpath31/plan/library.js';
import type { Callable } from '../../../xpath31/plan/scope.js';
import { type Resolver, withRead } from '../../engine.js';
import type { ExtensionFunctions } from '../../extension-functions.js';
import { defineTransform, type Transform } from '../fn-transform/definition.js';
import { itemOfParameter, type Xslt30CompileContext } from '../invocation.js';
import { aritiesToTry, enquiries } from '../runtime/enquiries.js';
import { faultAt, placed, reportingAt, type StaticContext } from './context.js';
import { isMandatory, type Xsl } from './model.js';

/** A module with those that it includes. While it is open, what is read has no higher precedence. */
export interface Level {
  isOpen: boolean;
}

type Variable = Xsl<'variable' | 'param'>;

const staticFunctions = indexFunctions([
  ...enquiries.flat(),
  ...defineTransform((options, site) => (site.run as StaticRun).transform(options, site)),
]);
const runtime: object = {
  ...xpath31Runtime,
  library: new Map([...xpath31Runtime.library, ...staticFunctions]),
  functionNamed: functionLookup((site) => ({ ...site, runtime, function: staticFunction })),
};

function staticFunction({ uri, local }: Pick<Name, 'uri' | 'local'>, arity: number): Callable | undefined {
  const definition = staticFunctions.get(`{${uri}}${local}#${arity}`);
  return definition && callableOf(definition);
}

class StaticRun extends DynamicContext {
  constructor(
    options: DynamicOptions,
    readonly transform: Transform,
    private readonly extensions?: ExtensionFunctions,
  ) {
    super(options);
  }

  hasFunction(name: Name, arity: number | undefined): boolean {
    if (this.extensions?.has(clarkName(name.uri, name.local))) return true;
    return aritiesToTry(arity).some((each) => staticFunction(name, each) !== undefined);
  }
}

export class StaticVariables {
  readonly parameterNames = new Set<string>();
  private readonly known = new Map<string, { kind: Variable['kind']; value: Sequence; level: Level }>();
  private readonly run: StaticRun;

  constructor(
    private readonly context: Xslt30CompileContext,
    transform: Transform,
  ) {
    const { limits } = context;
    const resolver: Resolver = {
      ...withRead(context.resolver, (uri, purpose) => context.resolver.read(uri, purpose)),
      document(uri) {
        const resource = context.resolver.read(uri, 'module');
        return resource && parseXml(resource, { limits });
      },
    };
    this.run = new StaticRun({ resolver, limits }, transform, context.functions);
  }

  evaluate<T>(expression: Expression, context: StaticContext, use: (value: Sequence) => T): T {
    return reportingAt({ context }, () => {
      const compiled = compileXPath(expression, {
        ...context,
        runtime,
        isBackwardsCompatible: false,
        variables: [...this.known.keys()],
        function: staticFunction,
      });
      return use(compiled(this.run, { values: Array.from(this.known.values(), ({ value }) => value) }));
    });
  }

  /** Gives the declaration as an ordinary global variable that has the same value. */
  declare(variable: Variable, level: Level): Variable {
    const { name, kind, context } = variable;
    const supplied = kind === 'param' ? this.supplied(variable) : undefined;
    const value = this.valueOf(variable, supplied);
    const earlier = this.known.get(name);
    if (
      earlier !== undefined &&
      !earlier.level.isOpen &&
      (earlier.kind !== kind || !areIdentical(earlier.value, value))
    )
      throw faultAt(
        variable,
        'XTSE3450',
        `The static variable $${name} differs from an imported one of that name.`,
      );
    if (!earlier?.level.isOpen) this.known.set(name, { kind, value, level });
    if (kind === 'param') this.parameterNames.add(name);
    const select: Expression | undefined = value.every(isAtomic)
      ? { kind: 'sequence', operands: value.map(expressionFor) }
      : variable.select;
    if (supplied !== undefined && !value.every(isAtomic)) return variable;
    return { kind: 'variable', name, context, select, as: variable.as, body: [], parts: [] };
  }

  private supplied({ name, as, context }: Variable): Sequence | undefined {
    const given = this.context.staticParameters?.get(name);
    if (given === undefined || this.context.staticValues?.has(name))
      return this.context.staticValues?.get(name);
    if (typeof given !== 'object') return [itemOfParameter(given, as)];
    return this.evaluate(
      placed(context, () => parseXPath(given.xpath, context)),
      context,
      (value) => value,
    );
  }

  private valueOf(variable: Variable, supplied: Sequence | undefined): Sequence {
    const { name, kind, select, as, context } = variable;
    const typed = (value: Sequence): Sequence =>
      as === undefined
        ? value
        : coercion(as, kind === 'param' ? 'XTTE0590' : 'XTTE0570', `The value of $${name}`)(value);
    if (supplied !== undefined) return reportingAt(variable, () => typed(supplied));
    if (kind === 'param' && isMandatory(variable))
      throw faultAt(variable, 'XTDE0050', `The static parameter "${name}" needs a value.`);
    return select === undefined ? (as === undefined ? [''] : EMPTY) : this.evaluate(select, context, typed);
  }
}

function areIdentical(left: Sequence, right: Sequence): boolean {
  const isSame = (one: Item, other: Item): boolean =>
    isAtomic(one) && isAtomic(other)
      ? typeOf(one) === typeOf(other) && sameValue(one, other)
      : typeof one === 'number' && one === other;
  return left.length === right.length && left.every((item, index) => isSame(item, right[index]));
}

function expressionFor(value: Atomic): Expression {
  const text = (content: string): Expression => ({ kind: 'string', value: content });
  const call = (local: string, ...args: Expression[]): Expression => ({
    kind: 'call',
    name: { uri: FN_NAMESPACE, local, lexical: local },
    args,
  });
  if (typeof value === 'string') return text(value);
  if (typeof value === 'boolean') return call(String(value));
  if (value instanceof QNameValue) return call('QName', text(value.uri), text(value.toString()));
  return { kind: 'cast', operand: text(value.toString()), target: value.type.name, allowsEmpty: false };
}
