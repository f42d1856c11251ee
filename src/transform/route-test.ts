// The text of a route's `when.test`.

import { describeSyntaxError, parseXPath } from '../xpath/parse/parser.js';
import { XPathSyntaxError } from '../xpath/parse/tokens.js';

/** XPath 1.0 lacks `Q{uri}name`, so each URI gets a prefix. */
export function withoutBracedUris(test: string): { text: string; uris: Map<string, string> } {
  const uris = new Map<string, string>();
  const text = test.replace(/'[^']*'|"[^"]*"|\bQ\{([^{}]*)\}/g, (literal, uri?: string) => {
    if (uri === undefined) return literal;
    if (uri.trim() === '') return '';
    const prefix = `Q.${uris.size}`;
    uris.set(prefix, uri.trim());
    return `${prefix}:`;
  });
  return { text, uris };
}

/** What is wrong with a test's syntax, if anything. */
export function syntaxFaultOf(test: string): string | undefined {
  const { text } = withoutBracedUris(test);
  try {
    parseXPath(text, (prefix) => prefix);
    return undefined;
  } catch (error) {
    if (error instanceof XPathSyntaxError) return describeSyntaxError(error, text);
    throw error;
  }
}
