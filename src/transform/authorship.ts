// Who chose what went into a result, as far as that decides whether it may run script in the site's name.

import { isJson } from '../resources/gate.js';
import { checkStylesheet, type Restriction } from '../resources/network/restriction.js';
import type { RequestPlan } from './plan/planner.js';
import type { Authorship } from './request.js';
import type { PreparedStep } from './stylesheets.js';
import type { Transformation } from './transformation.js';

/** A number, or words: no markup, script or URL of another origin can be made of these. */
const PLAIN_VALUE = /^(?:[+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?|[\p{L}\p{M}\p{Nd} _,-]*)$/iu;

/** Without a function or a literal outside its predicates, an expression gives no text but the document's own. */
function isPlainPath(expression: string): boolean {
  let depth = 0;
  for (const [token] of expression.matchAll(
    /"[^"]*"|'[^']*'|\b(?:text|node|comment)\(\)|[\w.:-]+\s*\(|[[\]]/g,
  )) {
    if (token === '[') depth++;
    else if (token === ']') depth--;
    else if (depth === 0 && !token.endsWith(')')) return false;
  }
  return true;
}

function setsOddParameter({ request, report }: Transformation, { options }: RequestPlan): boolean {
  // A route's list vouches for its own stylesheets, and not for one that the request names in their place.
  const route = report.reason === 'request' && report.route?.stylesheets?.length ? undefined : report.route;
  return options.parameters!.some(
    ([name, value]) =>
      request.parameters?.get(name) === value &&
      !PLAIN_VALUE.test(String(value)) &&
      !route?.allowParameters?.includes(name),
  );
}

/** Those of a stylesheet's modules. Throws for a module that may not be one. */
export async function restrictionsOf(
  { dependencies }: Pick<PreparedStep, 'dependencies'>,
  { reader }: Transformation,
): Promise<Restriction[]> {
  const restrictions: Restriction[] = [];
  for (const { uri, purpose } of dependencies) {
    if (purpose === 'entity') continue;
    // The reader has each answer at hand. A read that failed is the compiler's to report.
    const content = await (async () => reader.read(uri, purpose))().catch(() => undefined);
    checkStylesheet(uri, content?.restriction);
    if (content?.restriction !== undefined) restrictions.push(content.restriction);
  }
  return restrictions;
}

/** Gives nothing if the site's authors chose everything. */
export function authorshipOf(transformation: Transformation, plan: RequestPlan): Authorship | undefined {
  const { request, report } = transformation;
  const source = plan.source?.content;
  // A stylesheet that the operator or a document names is trusted as far as they are.
  const modules = report.reason === 'request' ? transformation.restrictions : undefined;
  const isComposed =
    (plan.options.parameters !== undefined && setsOddParameter(transformation, plan)) ||
    (request.select !== undefined && plan.stylesheets.length > 0 && !isPlainPath(request.select)) ||
    (source?.restriction?.isInert === true && report.reason !== 'route' && !isJson(source.mediaType)) ||
    modules?.some(({ isInert }) => isInert) === true;
  const isPosted = plan.source?.provenance === 'posted';
  if (!isComposed && !isPosted && source?.restriction === undefined && !modules?.length) return undefined;
  const sandboxes = [source?.restriction, ...(modules ?? [])].flatMap(
    (restriction) => restriction?.sandboxes ?? [],
  );
  return { isPosted, isComposed, sandboxes, attachment: source?.restriction?.attachment };
}
