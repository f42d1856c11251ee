// A pattern is offered only the nodes that its rules could match. One walk of the document indexes the elements by
// name, so a schema with hundreds of patterns does not walk it hundreds of times.

export const NAME_KEY = 'applyxslt.elements';

/** With more names than this, one more walk costs less than merging their lists. */
const MAX_LOOK_UPS = 8;

const PLAIN_PATH = /^[\p{L}\p{N}\p{M}_.:*@/-]+$/u;

/** A query without its strings, its comments and its predicates. */
export function outline(query: string): string {
  let text = query.replace(/'[^']*'|"[^"]*"|\(:[^]*?:\)|Q\{[^}]*\}/g, '');
  for (let before = ''; before !== text;) text = (before = text).replace(/\[[^[\]]*\]/g, '');
  return text;
}

/** An expression, for the root as its context, that selects at least all that these match patterns match. */
export function candidatesOf(contexts: string[]): string {
  const selections = new Set<string>();
  const names = new Set<string>();
  for (const alternative of contexts.flatMap((context) => outline(context).split('|'))) {
    const path = alternative.trim().replace(/\s*(\/|::|@)\s*/g, '$1');
    const step = path.slice(path.lastIndexOf('/') + 1);
    const local = step.slice(step.lastIndexOf(':') + 1);
    if (!PLAIN_PATH.test(path) || step.startsWith('.')) return '. | .//node() | .//@*';
    if (path === '/') selections.add('.');
    else if (/^(@|attribute::)/.test(step)) selections.add('.//@*');
    else if (local === '*') selections.add('.//*');
    else names.add(local);
  }
  if (names.size > MAX_LOOK_UPS) selections.add('.//*');
  if (!selections.has('.//*')) for (const name of names) selections.add(`key('${NAME_KEY}', '${name}')`);
  return [...selections].join(' | ');
}
