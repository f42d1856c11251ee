// What the fuzzer starts from for XPath 3.1, and for the small languages that its functions read.

import { words } from './words.js';

export const xpath31 = {
  words: [
    ...words(`
      / // . .. @ * [ ] ( ) { } , | || ! ? ?* # => := << + - = != < $a :: : ' " (: :) Q{ 0 1 -1 .5 1e3 () [1] [last()]
      99999999999999999999 item p:* *:b node() text() element() map(*) array(*) function(*) item()* xs:integer xs:date
      xs:double( xs:decimal( ancestor:: preceding:: namespace:: position() count( sum( string( map{ array{ __proto__`),
    ...['to', 'idiv', 'eq', 'is', 'or', 'except', 'return', 'instance of', 'cast as', 'treat as'].map(
      (word) => ` ${word} `,
    ),
  ],
  seeds: [
    'for $a in //item, $b in 1 to 2 return let $c := $a/@*:net * $b return if ($c gt 0) then $c else -$c idiv 2',
    'some $a in //b satisfies $a/.. is (//item)[1] and (every $b in $a/text() satisfies $b << //*:sum)',
    'map { "a": [1, (2, 3)], 2: array { //item/@kind } } ! (?a?2, ?*, .(2)?1) => count() || "x"',
    'fold-left(1 to 3, 0.5, function($a as xs:decimal, $b) as xs:decimal { $a + $b }), concat(?, "b")("a"), abs#1(-1)',
    '("1" cast as xs:integer?, 2 castable as xs:date, . instance of document-node(element(shop)), 1 treat as item()+)',
    '(//node() except //text() intersect //*/node())[position() > 1][last()]/ancestor-or-self::Q{}shop ! name() (: c :)',
    'xs:date("2024-02-29") + xs:dayTimeDuration("P1D") * 2 - xs:yearMonthDuration("P1Y"), sort(//@*, (), string#1)',
  ],
};

export const regex = {
  words: words(
    String.raw`( ) (?: [ [^ ] -[ - ^ $ . | ? * + *? { } {2} {1,} {99999999999} , \ \1 \12 \d \S \i \C \w \p{ \P{L} \p{IsGreek} é 😀 $1 $0 i x q m s`,
  ),
  // The flags, the replacement and the pattern, a line each.
  seeds: [
    'i\n$2-\\$$1\n^(\\p{Lu}[a-z-[aeiou]]+?)\\s*(\\d{1,3}|\\i\\c*)\\1?$',
    'smx\n[$0]\n(?: [^\\W\\-.] | \\P{IsBasicLatin} ) (.(\\n)?)',
  ],
};

export const picture = {
  words: words('0 # , . ; e % ‰ [ ] [[ - * ( ) o t N n Nn w Ww i a Y M D F f Z z P ٠ 𐒠 ① 99999999999'),
  seeds: [
    '#,##0.0#;(#)',
    '00.0e00 m',
    '#,##0;o',
    'Ww;o(-er)t',
    '[FNn,3-4] [D1o] [MI] [Y0001,2-*] [[[h]:[m01].[f0,0,1-3]]] [PN] [Z00:00t] [ZN]',
  ],
};
