// media.properties: which medium a User-Agent stands for.

import { ConfigError, type ConfigProblem } from './problems.js';

export const UNKNOWN_MEDIUM = 'unknown';

export interface MediaRule {
  substring: string;
  medium: string;
}

/** Lines split at `=` or a tab, unlike Java's properties, so that keys may hold spaces and colons. */
export function parseMediaProperties(text: string, file: string): MediaRule[] {
  const rules: MediaRule[] = [];
  const problems: ConfigProblem[] = [];
  text.split(/\r\n|\r|\n/).forEach((rawLine, index) => {
    const line = rawLine.trim();
    if (line === '' || line.startsWith('#')) return;
    const [substring, ...rest] = line.split(/[=\t]/).map((token) => token.trim());
    // No instruction could name a medium with its quotes, or with a comment after it.
    const medium = rest.find((token) => token !== '')?.replace(/\s+#.*|["']/g, '');
    if (substring && medium) rules.push({ substring, medium });
    else {
      const message = `${JSON.stringify(line.slice(0, 60))} is not a rule. Write substring=medium, or start a comment with #.`;
      problems.push({ file, line: index + 1, message });
    }
  });
  if (problems.length > 0) throw new ConfigError(problems);
  return rules;
}

export function mediumOf(rules: readonly MediaRule[], userAgent: string): string {
  return rules.find((rule) => userAgent.includes(rule.substring))?.medium ?? UNKNOWN_MEDIUM;
}
