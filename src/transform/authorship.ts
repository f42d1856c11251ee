// Who chose what went into a result, as far as that decides whether it may run script in the site's name. It is
// worked out from the record of what was passed and read (docs/security.md, Scripts in results).

import { type Content, isJson, type Reader } from '../resources/gate.js';
import { asData, checkStylesheet, type Restriction } from '../resources/network/restriction.js';
import type { Dependency } from './cache/dependencies.js';
import { type Standing, standingOf } from './client-values.js';
import type { Inputs } from './plan/parameters.js';
import type { RequestPlan } from './plan/planner.js';
import type { Authorship } from './request.js';
import type { Transformation } from './transformation.js';

/** The client's part in a transformation, as it is known before the run. */
export interface ClientsPart {
  /** It gave a value that could be markup or script. */
  hasOddValue: boolean;
  /** It had a say in the code or its values, and so perhaps in what the run reads. */
  maySteerReads: boolean;
}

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

/** The reader has each response at hand. A read that failed is the engine's to report. */
async function readAgain({ uri, purpose }: Dependency, reader: Reader): Promise<Content | undefined> {
  try {
    return await reader.read(uri, purpose);
  } catch {
    return undefined;
  }
}

/** Those of a stylesheet's or a schema's modules. Throws for a module that may not be one. */
export async function restrictionsOfModules(
  dependencies: readonly Dependency[],
  reader: Reader,
): Promise<Restriction[]> {
  const restrictions: Restriction[] = [];
  for (const dependency of dependencies) {
    if (dependency.purpose === 'entity') continue;
    const restriction = (await readAgain(dependency, reader))?.restriction;
    checkStylesheet(dependency.uri, restriction);
    if (restriction !== undefined) restrictions.push(restriction);
  }
  return restrictions;
}

/** Those of the documents that a run read. */
export async function restrictionsOfData(
  dependencies: readonly Dependency[],
  reader: Reader,
): Promise<Restriction[]> {
  const restrictions: Restriction[] = [];
  for (const dependency of dependencies) {
    const restriction = (await readAgain(dependency, reader))?.restriction;
    if (restriction !== undefined) restrictions.push(asData(restriction));
  }
  return restrictions;
}

export function clientsPartIn(
  transformation: Transformation,
  plan: RequestPlan,
  configured: Inputs,
): ClientsPart {
  const { request, record, sourceInputs } = transformation;
  const values = [...(plan.options.parameters ?? []), ...(sourceInputs ?? [])];
  let standings: Standing[] = [];
  if (values.length > 0) {
    // A route's list vouches for its own stylesheets, and not for one that the request names in their place.
    const route = record.reason === 'request' && record.route?.stylesheets?.length ? undefined : record.route;
    const context = { plan, configured, client: request.client, vouched: route?.allowParameters ?? [] };
    standings = values.map((value) => standingOf(value, context));
  }
  const { select } = request;
  const hasOddSelection = select !== undefined && plan.stylesheets.length > 0 && !isPlainPath(select);
  return {
    hasOddValue: hasOddSelection || standings.includes('odd'),
    maySteerReads:
      !plan.isSitesCode || select !== undefined || standings.some((standing) => standing !== 'operators'),
  };
}

/** Gives nothing if the site's authors chose everything. `steered` are the restrictions of what the client may have had read. */
export function authorshipOf(
  { record, restrictions = [] }: Transformation,
  plan: RequestPlan,
  hasOddValue: boolean,
  steered: readonly Restriction[],
): Authorship | undefined {
  const source = plan.source?.content;
  // Code that the operator or a document of the site names is trusted as far as they are.
  const chosen = plan.isSitesCode ? steered : [...restrictions, ...steered];
  const isOperatorsView = record.reason === 'route' && plan.isSitesCode;
  const isSourceInert =
    source?.restriction?.isInert === true && !isOperatorsView && !isJson(source.mediaType);
  const isComposed = hasOddValue || isSourceInert || chosen.some(({ isInert }) => isInert);
  const isPosted = plan.source?.provenance === 'posted';
  if (!isComposed && !isPosted && source?.restriction === undefined && chosen.length === 0) return undefined;

  const sandboxes = [source?.restriction, ...chosen].flatMap((restriction) => restriction?.sandboxes ?? []);
  return { isPosted, isComposed, sandboxes, attachment: source?.restriction?.attachment };
}
