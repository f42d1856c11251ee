// Tells a browser that is going to show a page from every other client.

import type { IncomingHttpHeaders } from 'node:http';
import { memoize } from '../memoize.js';
import { isXmlType, parseHeaderValue } from './header-value.js';

const USUAL_VARY = ['Accept', 'Sec-Fetch-Dest'];
const WORKER_VARY = [...USUAL_VARY, 'Sec-Fetch-Mode'];

const NAVIGATION_DESTINATIONS = new Set(['document', 'iframe', 'frame', 'embed', 'object']);

/** Cubot makes phones. */
const ROBOT =
  /(?<!cu)bot\b|crawl|spider|scrap|slurp|feed|\brss|fetcher|https?:\/\/|^(python|java|go-http|okhttp|apache-http|libwww|ruby|guzzle|axios)/i;

/** The request headers that `isNavigation` reads for this request. */
export function navigationVary(headers: IncomingHttpHeaders): string[] {
  return headers['sec-fetch-dest'] === 'empty' ? WORKER_VARY : USUAL_VARY;
}

export function isNavigation(headers: IncomingHttpHeaders): boolean {
  const destination = headers['sec-fetch-dest'];
  if (destination === undefined) return acceptsLikeBrowser(headers.accept ?? '');
  if (destination !== 'empty') return NAVIGATION_DESTINATIONS.has(destination as string);
  // A service worker that forwards a navigation loses its destination. If it changes anything, the mode goes too.
  const mode = headers['sec-fetch-mode'];
  return mode === 'navigate' || (mode === 'same-origin' && acceptsLikeBrowser(headers.accept ?? ''));
}

/** Gives nothing for a client that sends Sec-Fetch-Dest, as only browsers do. */
export function isRobot(headers: IncomingHttpHeaders, medium: string): boolean | undefined {
  if (headers['sec-fetch-dest'] !== undefined) return undefined;
  return medium === 'crawler' || ROBOT.test(headers['user-agent'] ?? '');
}

/** Browsers send no Sec-Fetch-Dest over plain HTTP. `text/html` alone says little: Java and feed readers send it. */
const acceptsLikeBrowser = memoize((accept) => {
  let html = 0;
  let xhtml = 0;
  let bestXml = 0;
  for (const range of accept.split(',')) {
    const { value, parameters } = parseHeaderValue(range);
    const quality = Number(parameters.get('q') ?? 1) || 0;
    if (value === 'text/html') html = quality;
    else if (value === 'application/xhtml+xml') xhtml = quality;
    else if (isDocumentType(value)) bestXml = Math.max(bestXml, quality);
  }
  return xhtml > 0 && html > bestXml;
});

/** Firefox lists image/svg+xml at full rank among its image formats, which is no wish for XML. */
function isDocumentType(mediaType: string): boolean {
  return mediaType === 'application/feed+json' || (isXmlType(mediaType) && !mediaType.startsWith('image/'));
}
