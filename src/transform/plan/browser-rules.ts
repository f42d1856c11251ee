// Whom the browser's rules are for (docs/browser-xslt.md).

import type { Prolog } from '../../xml/prolog.js';
import type { OpenSource, TransformRequest } from '../request.js';
import { type Route, type RouteMatch, servesAllClients } from '../routes.js';
import type { Transformation } from '../transformation.js';
import { instructionFor } from './instructions.js';

/** A search engine or a feed reader may send a browser's Accept, but it comes for the XML of these. */
const MACHINE_READ = new Set(['rss', 'RDF', 'feed', 'opml', 'urlset', 'sitemapindex']);

/** Whether the document's own instruction, if it decides, is followed by the browser's rules. */
export function standsInForBrowser(
  { entry, client }: TransformRequest,
  source: OpenSource | undefined,
): boolean {
  return entry === 'own-url' && source?.provenance === 'site' && client.isNavigating === true;
}

/** What a route says of any request for its path, without its own way of making a page. */
export function withRulesOnly({ route, captures }: RouteMatch): RouteMatch {
  const { path, parameters, allowParameters, allowXslUrl, engine } = route;
  return { route: { path, parameters, allowParameters, allowXslUrl, engine }, captures };
}

/** Whether a client that seems to be navigating is to get the original all the same. */
export function isLeftToRobot(
  { rootElement, instructions }: Prolog,
  route: Route | undefined,
  { request, record }: Transformation,
): boolean {
  if (!MACHINE_READ.has(rootElement?.local ?? '') || (route && servesAllClients(route))) return false;
  const { isRobot, medium } = request.client;
  if (isRobot === undefined || request.stylesheets !== undefined) return false;
  record.vary.add('user-agent');
  // A document may name a stylesheet for crawlers.
  return isRobot && !(medium === 'crawler' && instructionFor(medium, instructions));
}
