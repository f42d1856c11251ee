// Whether the values that a transformation was given could put markup or script into its result. A value counts as
// the client's unless it is known to be the operator's, so a new way of passing one cannot be forgotten here.

import { isIP } from 'node:net';
import { capturesIn, decodePath } from './path-pattern.js';
import type { Inputs } from './plan/parameters.js';
import type { RequestPlan } from './plan/planner.js';
import type { JobParameter } from './pool/protocol.js';
import type { Client, RequestDescription } from './request.js';

/** A number, or words: no markup, script or URL of another origin can be made of these. */
const PLAIN_VALUE = /^(?:[+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?|[\p{L}\p{M}\p{Nd} _,-]*)$/iu;

/** Words, dots and single slashes: as a URL, it stays in the site. */
const PLAIN_PATH = /^(?!.*\/\/)[\p{L}\p{M}\p{Nd}_,./~-]*$/u;

/** What browsers write in headers of their own accord: no markup, no URL, and a colon only before a digit. */
const ROUTINE_HEADER = /^(?!.*(?:\/\/|:\D))[\w .,:;=+*/()"?[\]-]*$/;

/** The reserved parameters whose values are paths of the site. */
const PATH_PARAMETERS = new Set(['URL', 'xslURL', 'xslt.schema']);

/** `vouched` is for a value that the operator has said a stylesheet is safe with. */
export type Standing = 'operators' | 'vouched' | 'plain' | 'odd';

export interface ValueContext {
  plan: RequestPlan;
  client: Client;
  /** The values of the setting `parameters`. */
  configured: Inputs;
  /** The route's `allowParameters`, if they vouch for these stylesheets. */
  vouched: readonly string[];
}

function isPlainHeader([name, value]: [string, string], ownOrigin: string | undefined): boolean {
  if (name !== 'referer' && name !== 'origin') return ROUTINE_HEADER.test(value);
  // Another site's page chooses these two.
  return (
    ownOrigin !== undefined &&
    `${value}/`.startsWith(`${ownOrigin}/`) &&
    PLAIN_PATH.test(value.slice(ownOrigin.length))
  );
}

function isPlainRequest({ path, headers, parameters }: RequestDescription, context: ValueContext): boolean {
  const isPlainParameter = ([name, value]: [string, string]): boolean =>
    context.vouched.includes(name) ||
    (PLAIN_PATH.test(name) && (PATH_PARAMETERS.has(name) ? PLAIN_PATH : PLAIN_VALUE).test(value));
  const ownOrigin = context.client.arrival?.origin;
  return (
    !path.includes('//') &&
    PLAIN_PATH.test(decodePath(path)) &&
    parameters.every(isPlainParameter) &&
    headers.every((header) => isPlainHeader(header, ownOrigin))
  );
}

/** The site's authors name their files, so a capture that is part of the source's name is theirs too. */
function isPlainCapture(name: string, { plan, vouched }: ValueContext): boolean {
  const value = plan.match!.captures.get(name)!;
  if (vouched.includes(name) || PLAIN_VALUE.test(value)) return true;
  const source = plan.source?.content;
  return (
    source?.onDisk === true &&
    PLAIN_PATH.test(value) &&
    decodePath(new URL(source.uri).pathname).includes(value)
  );
}

export function standingOf([name, value]: JobParameter, context: ValueContext): Standing {
  const { plan, configured, vouched } = context;
  const ofRoute = plan.match?.route.parameters?.[name];
  const isOperators = ofRoute === undefined ? configured.get(name) === value : String(ofRoute) === value;
  // Only a trusted proxy can name the user.
  if (isOperators || name === 'servlet-RemoteUser') return 'operators';
  if (vouched.includes(name)) return 'vouched';
  return isPlain([name, value], context) ? 'plain' : 'odd';
}

function isPlain([name, value]: JobParameter, context: ValueContext): boolean {
  if (typeof value === 'object') return 'headers' in value && isPlainRequest(value, context);
  const text = String(value);
  // Behind a proxy that passes on what a client claims, these can be anything.
  if (name === 'servlet-RemoteAddr' || name === 'servlet-RemoteHost')
    return isIP(text) > 0 || PLAIN_PATH.test(text);

  const { match } = context.plan;
  const ofRoute = match?.route.parameters?.[name];
  if (ofRoute !== undefined)
    return capturesIn(String(ofRoute), match!.captures).every((capture) => isPlainCapture(capture, context));
  return match?.captures.has(name) ? isPlainCapture(name, context) : PLAIN_VALUE.test(text);
}
