// Tells a browser that is going to show a page from every other client.

import type { IncomingHttpHeaders } from 'node:http';
import { memoize } from '../memoize.js';
import { isXmlType, parseHeaderValue } from './header-value.js';

/** The request headers that `isNavigation` reads. */
export const NAVIGATION_VARY = ['Accept', 'Sec-Fetch-Dest'];

const NAVIGATION_DESTINATIONS = new Set(['document', 'iframe', 'frame', 'embed', 'object']);

export function isNavigation(headers: IncomingHttpHeaders): boolean {
  const destination = headers['sec-fetch-dest'];
  if (destination !== undefined) return NAVIGATION_DESTINATIONS.has(destination as string);
  return headers.accept !== undefined && acceptsLikeBrowser(headers.accept);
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
