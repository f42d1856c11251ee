// The functions that use regular expressions (Functions and Operators 3.1, §5.6).

import { checkLength } from '../../runtime/limits.js';
import { words } from '../../runtime/strings.js';
import { fail } from '../../xdm/errors.js';
import { EMPTY, type Sequence } from '../../xdm/items.js';
import { TreeBuilder } from '../../xml/builder.js';
import { FN_NAMESPACE, names } from '../../xml/names.js';
import { NodeKind } from '../../xml/tree.js';
import { memoized } from '../memoized.js';
import { type Regex, regexCompiler } from '../regex/regex.js';
import { replacerOf } from '../regex/replacement.js';
import { define, defineAt, MAKES_NODES } from './definition.js';

type Text = string | undefined;

function consuming(regex: Regex): Regex {
  return regex.matchesEmpty
    ? fail('FORX0003', 'The regular expression must not match the empty string.')
    : regex;
}

function tokenize(text: string, { global }: Regex): Sequence {
  if (text === '') return EMPTY;
  const tokens: string[] = [];
  let start = 0;
  global.lastIndex = 0;
  for (let match = global.exec(text); match !== null; match = global.exec(text)) {
    tokens.push(text.slice(start, match.index));
    checkLength(tokens.length);
    start = global.lastIndex;
  }
  tokens.push(text.slice(start));
  return tokens;
}

/** The result of fn:analyze-string. */
class Analysis {
  private readonly builder: TreeBuilder;
  private readonly scope = names.emptyScope.declare('', FN_NAMESPACE);

  constructor(
    private readonly text: string,
    private readonly regex: Regex,
    private readonly baseUri: string,
  ) {
    this.builder = new TreeBuilder(baseUri, NodeKind.Element);
  }

  build(): number {
    const { builder } = this;
    this.start('analyze-string-result');
    for (const { text, groups } of this.regex.segments(this.text, true)) {
      this.start(groups === undefined ? 'non-match' : 'match');
      if (groups === undefined) builder.text(text);
      else this.addContent(0, groups.indices!);
      builder.endElement();
    }
    builder.endElement();
    return builder.finish({ uri: this.baseUri, isMade: true }).root;
  }

  private start(local: string): void {
    this.builder.startElement(names.intern('', local, FN_NAMESPACE), this.scope);
  }

  private addContent(group: number, ranges: RegExpIndicesArray): void {
    const { builder, text } = this;
    let at = ranges[group]![0];
    for (let inner = group + 1; inner < ranges.length; inner++) {
      const range = ranges[inner];
      if (range === undefined || this.regex.groupParents[inner] !== group) continue;
      builder.text(text.slice(at, range[0]));
      this.start('group');
      builder.attribute(names.intern('', 'nr', ''), `${inner}`);
      this.addContent(inner, ranges);
      builder.endElement();
      at = range[1];
    }
    builder.text(text.slice(at, ranges[group]![1]));
  }
}

export const patternFunctions = [
  defineAt('fn:matches(xs:string?, xs:string[, xs:string]) as xs:boolean', () => {
    const compile = regexCompiler();
    return (text: Text, pattern: string, flags = '') => compile(pattern, flags).single.test(text ?? '');
  }),
  defineAt('fn:replace(xs:string?, xs:string, xs:string[, xs:string]) as xs:string', () => {
    const compile = regexCompiler();
    const replacer = memoized(replacerOf);
    return (text: Text, pattern: string, replacement: string, flags = '') =>
      replacer(replacement, consuming(compile(pattern, flags)))(text ?? '');
  }),
  define('fn:tokenize(xs:string?) as xs:string*', (text = '') => words(text)),
  defineAt('fn:tokenize(xs:string?, xs:string[, xs:string]) as xs:string*', () => {
    const compile = regexCompiler();
    return (text: Text, pattern: string, flags = '') =>
      tokenize(text ?? '', consuming(compile(pattern, flags)));
  }),
  defineAt(
    `fn:analyze-string(xs:string?, xs:string[, xs:string]) as element(Q{${FN_NAMESPACE}}analyze-string-result)`,
    ({ baseUri = '' }) => {
      const compile = regexCompiler();
      return (text: Text, pattern: string, flags = '') =>
        new Analysis(text ?? '', consuming(compile(pattern, flags)), baseUri).build();
    },
    MAKES_NODES,
  ),
];
