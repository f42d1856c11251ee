import { stringOf } from '#dist/xdm/atomize.js';
import { XSD_NAMESPACE } from '#dist/xml/names.js';
import { withTrees } from '#dist/xml/tree.js';
import { compileXPath } from '#dist/xpath31/compile.js';
import { DynamicContext } from '#dist/xpath31/dynamic-context.js';
import { functionNamespaces } from '#dist/xpath31/functions/definition.js';

export const prefixes = { xs: XSD_NAMESPACE, ...functionNamespaces };

/** The items as text, with spaces between. The variable `$none` is empty, but the compiler cannot know that. */
export function evaluate(expression, options = {}) {
  const compiled = compileXPath(expression, {
    namespaces: new Map(Object.entries(prefixes)),
    variables: ['none'],
  });
  return withTrees(() =>
    compiled(new DynamicContext(options), { values: [[]] })
      .map(stringOf)
      .join(' '),
  );
}

/** The result, or the W3C's code for the error. */
export function outcomeOf(expression) {
  try {
    return evaluate(expression);
  } catch (error) {
    if (error.details?.w3cCode === undefined) throw error;
    return error.details.w3cCode;
  }
}
