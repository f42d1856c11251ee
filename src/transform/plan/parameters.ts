import { fillCaptures } from '../path-pattern.js';
import type { JobParameter } from '../pool/protocol.js';
import type { Client, ParameterInput, TransformRequest } from '../request.js';
import type { RouteMatch } from '../routes.js';

export type Inputs = ReadonlyMap<string, ParameterInput>;

/** A stylesheet of the pipeline, by the parameters that it declares. */
interface Declarer {
  readonly parameters: ReadonlySet<string>;
}

const NO_INPUTS: Inputs = new Map();

/** The parameters that the server alone sets. */
const clientFacts = new Map<string, (client: Client) => JobParameter[1] | Promise<string>>([
  ['servlet-RemoteAddr', (client) => client.remoteAddress ?? ''],
  ['servlet-RemoteHost', (client) => client.remoteHost ?? client.remoteAddress ?? ''],
  ['servlet-RemoteUser', (client) => client.remoteUser ?? ''],
  [
    'servlet-Request',
    (client) => client.description ?? { method: '', path: '', headers: [], parameters: [] },
  ],
]);

export function isClientFact(name: string): boolean {
  return clientFacts.has(name);
}

export function letsThrough(match: RouteMatch | undefined, name: string): boolean {
  return match?.route.allowParameters?.includes(name) ?? true;
}

/** The values on offer. A route's beat its captures, which beat the request's, which beat the configured ones. */
export function gatherInputs(
  configured: Inputs,
  request: Pick<TransformRequest, 'parameters'>,
  match: RouteMatch | undefined,
): Inputs {
  if (match === undefined && configured.size === 0) return request.parameters ?? NO_INPUTS;
  const inputs = new Map(configured);
  for (const [name, value] of request.parameters ?? NO_INPUTS)
    if (letsThrough(match, name)) inputs.set(name, value);
  if (match === undefined) return inputs;
  for (const [name, value] of match.captures) inputs.set(name, value);
  for (const [name, value] of Object.entries(match.route.parameters ?? {})) {
    inputs.set(name, fillCaptures(String(value), match.captures));
  }
  return inputs;
}

/** Only what a stylesheet declares, in one order, so that nothing else can split the cache. */
export function declaredParameters(inputs: Inputs, steps: readonly Declarer[]): JobParameter[] {
  if (inputs.size === 0) return [];
  return [...inputs]
    .filter(([name]) => !isClientFact(name) && steps.some(({ parameters }) => parameters.has(name)))
    .sort(([one], [other]) => (one < other ? -1 : 1));
}

/** For a named source: the server alone sets these inputs too. One that is empty or a document counts as absent. */
export async function withClientFacts(
  inputs: Inputs,
  names: readonly string[],
  client: Client,
): Promise<Inputs> {
  const all = new Map(inputs);
  for (const name of names) {
    const fact = await clientFacts.get(name)!(client);
    if (typeof fact === 'string' && fact !== '') all.set(name, fact);
    else all.delete(name);
  }
  return all;
}

export async function clientParameters(client: Client, steps: readonly Declarer[]): Promise<JobParameter[]> {
  const parameters: JobParameter[] = [];
  for (const [name, factOf] of clientFacts) {
    if (steps.some((step) => step.parameters.has(name))) parameters.push([name, await factOf(client)]);
  }
  return parameters;
}
