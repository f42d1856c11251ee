// A search engine or a feed reader may send a browser's Accept, but it comes for the XML of a sitemap or a feed.

import type { Prolog } from '../../xml/prolog.js';
import { type Route, servesAllClients } from '../routes.js';
import type { Transformation } from '../transformation.js';
import { instructionFor } from './instructions.js';

const MACHINE_READ = new Set(['rss', 'RDF', 'feed', 'opml', 'urlset', 'sitemapindex']);

/** Whether a client that seems to be navigating is to get the original all the same. */
export function isLeftToRobot(
  { rootElement, instructions }: Prolog,
  route: Route | undefined,
  { request, report }: Transformation,
): boolean {
  if (!MACHINE_READ.has(rootElement?.local ?? '') || (route && servesAllClients(route))) return false;
  const { isRobot, medium } = request.client;
  if (isRobot === undefined || request.stylesheets !== undefined) return false;
  report.vary.add('user-agent');
  // A document may name a stylesheet for crawlers.
  return isRobot && !(medium === 'crawler' && instructionFor(medium, instructions));
}
