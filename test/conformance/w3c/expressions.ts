// Evaluates the XPath expressions that catalogs hold.

import { defineTransform } from '#dist/engines/xslt30/fn-transform/definition.js';
import { transform } from '#dist/engines/xslt30/stylesheet.js';
import { ERROR_NAMESPACE } from '#dist/xdm/errors.js';
import type { Item, Sequence } from '#dist/xdm/items.js';
import { compileXPath, xpath31Runtime, type XPathOptions } from '#dist/xpath31/compile.js';
import { DynamicContext, type DynamicOptions } from '#dist/xpath31/dynamic-context.js';
import { functionNamespaces, indexFunctions } from '#dist/xpath31/functions/definition.js';
import { callableOf } from '#dist/xpath31/plan/library.js';
import type { Entry } from './catalog.js';
import { type Environment, withOurCollations } from './environment.js';

const PREDECLARED = Object.entries({
  ...functionNamespaces,
  err: ERROR_NAMESPACE,
  xs: 'http://www.w3.org/2001/XMLSchema',
  xsi: 'http://www.w3.org/2001/XMLSchema-instance',
});

/** fn:transform belongs to the XSLT engine, so XPath by itself lacks it. */
const transforming = defineTransform(transform);
const WITH_TRANSFORM: XPathOptions = {
  function: ({ uri, local }, arity) =>
    uri === functionNamespaces.fn && local === 'transform' && arity === 1
      ? callableOf(transforming[0])
      : undefined,
  runtime: {
    ...xpath31Runtime,
    library: new Map([...xpath31Runtime.library, ...indexFunctions(transforming)]),
  },
};

export class Evaluator {
  readonly run: DynamicContext;
  private readonly namespaces: [string, string][];

  constructor(
    environment: Environment,
    decimalFormats?: DynamicOptions['decimalFormats'],
    private readonly options: XPathOptions = {},
  ) {
    const { defaultCollection } = environment;
    this.run = new DynamicContext({ resolver: environment, defaultCollection, decimalFormats });
    this.namespaces = environment
      .all('namespace')
      .map(({ attributes }) => [attributes.prefix!, attributes.uri!]);
  }

  /** The expression is written in `holder`, and sees its namespaces. */
  evaluate(
    expression: string,
    holder: Entry,
    item?: Item,
    variables = new Map<string, Sequence>(),
  ): Sequence {
    const namespaces = new Map([...PREDECLARED, ...holder.namespaces, ...this.namespaces]);
    const compiled = compileXPath(withOurCollations(expression), {
      baseUri: holder.baseUri,
      ...WITH_TRANSFORM,
      ...this.options,
      namespaces,
      defaultElementNamespace: namespaces.get(''),
      variables: [...variables.keys()],
    });
    return compiled(this.run, { item, values: [...variables.values()] });
  }

  /** The value of a `param`, cast to its type if that is one atomic type. */
  valueOf(parameter: Entry) {
    const { select = '()', as = '' } = parameter.attributes;
    return this.evaluate(
      /^xs:(?!any[A-Z]\w+Type)\w+$/.test(as) ? `(${select}) cast as ${as}` : select,
      parameter,
    );
  }

  valuesOf(parameters: Entry[]) {
    return new Map(
      parameters.map((parameter) => [parameter.expand(parameter.attributes.name!), this.valueOf(parameter)]),
    );
  }
}
