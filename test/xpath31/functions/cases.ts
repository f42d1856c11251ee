// Each row is an expression and its result or error code, by Functions and Operators 3.1. Where that leaves a choice,
// the result is Saxon-HE's. test/system/xpath31-tables.test.ts checks that.

const UCA = 'http://www.w3.org/2013/collation/UCA';
const MOMENT = 'xs:dateTime("2024-02-29T15:04:05.0678+05:30")';
const TREE =
  "parse-xml(\"<a xml:base='http://h/x/' xml:lang='en-GB'><b/><b xml:base='../y z' c='1'>t</b></a>\")";
const WITH_IDS = `parse-xml("<!DOCTYPE a [<!ATTLIST b i ID #IMPLIED r IDREFS #IMPLIED>]><a><b i='x'/><b i='y' r='x z'/></a>")`;
const json = (content: string) =>
  `parse-xml('<array xmlns="http://www.w3.org/2005/xpath-functions">${content}</array>')`;

export const cases: Record<string, [string, string][]> = {
  'strings count code points': [
    ['string-length("a😀b")', '3'],
    ['substring("a😀bc", 2, 2)', '😀b'],
    ['string-to-codepoints("é😀")', '233 128512'],
    ['translate("a😀b", "😀b", "x")', 'ax'],
    ['compare("😀", "\ufffd")', '1'],
    ['codepoints-to-string(0)', 'FOCH0001'],
    ['upper-case("straße")', 'STRASSE'],
    ['string-length(normalize-unicode("é", " nfd "))', '2'],
    ['contains-token(("a b", "c"), " b ")', 'true'],
  ],
  collations: [
    [`compare("a", "B", "${UCA}?lang=en")`, '-1'],
    [`compare("ä", "z", "${UCA}?lang=sv")`, '1'],
    [`compare("a10", "a9", "${UCA}?numeric=yes")`, '1'],
    [`substring-after("Crème brûlée", "BRU", "${UCA}?strength=primary")`, 'lée'],
    [`ends-with("Café", "FE", "${UCA}?strength=primary")`, 'true'],
    [`compare("a", "b", "${UCA}?fallback=no;colour=red")`, 'FOCH0002'],
    ['compare("a", "A", "http://saxon.sf.net/collation?lang=en;ignore-case=yes")', '0'],
    [
      `collation-key("a", "${UCA}?strength=secondary") eq collation-key("A", "${UCA}?strength=secondary")`,
      'true',
    ],
    [`collation-key("B", "${UCA}") gt collation-key("a", "${UCA}")`, 'true'],
  ],
  'regular expressions': [
    [String.raw`matches("٣", "^\d$"), matches("_", "\w"), matches("é", "\i")`, 'true false true'],
    ['replace("abcde", "[a-e-[b-d-[c]]]", "_")', '_b_d_'],
    [String.raw`replace("a 1", "[^\S1]", "_")`, 'a_1'],
    [String.raw`matches("a", "\p{Lu}", "i"), matches("aB", "A\p{Lu}", "i")`, 'false true'],
    [String.raw`matches("λ", "\p{IsGreek}")`, 'true'],
    [
      'matches(codepoints-to-string((97, 8232, 98)), "^a.b$"), matches(codepoints-to-string((97, 13, 98)), "^b", "m")',
      'true false',
    ],
    ['matches("ab", "a b", "x"), matches(" ", "[ ]", "x"), matches("a", ".", "q")', 'true true false'],
    [String.raw`replace("ab", "(a)(b)", "$21\$&$0$3")`, 'b1$&ab'],
    [String.raw`replace("aa1", "(a)\11", "x")`, 'x'],
    ['string-join(tokenize(",a,,b", "(,)"), "|")', '|a||b'],
    ['analyze-string("xab", "((a)b)")//*:group/concat(@nr, .)', '1ab 2a'],
    ['matches("a", "(?=a)")', 'FORX0002'],
    [String.raw`matches("a", "\b")`, 'FORX0002'],
    ['matches("a", "a", "g")', 'FORX0001'],
    ['tokenize("a", "b*")', 'FORX0003'],
    ['replace("a", "a", "$")', 'FORX0004'],
  ],
  URIs: [
    ['resolve-uri("../é d?q#f", "http://h/a/b/c?x")', 'http://h/a/é d?q#f'],
    ['resolve-uri("", "http://h/a?x")', 'http://h/a?x'],
    ['resolve-uri("a", "b/c")', 'FORG0002'],
    ['encode-for-uri("a b!*~é")', 'a%20b%21%2A~%C3%A9'],
    ['iri-to-uri("/a b%20é"), escape-html-uri("/a bé")', '/a%20b%20%C3%A9 /a b%C3%A9'],
  ],
  'format-integer': [
    ['format-integer(1234567, "#,##0"), format-integer(1234567, "#,##,##0")', '1,234,567 12,34,567'],
    ['format-integer(-12, "٠٠٠")', '-٠١٢'],
    ['format-integer(1999, "I"), format-integer(28, "a"), format-integer(12, "①")', 'MCMXCIX ab ⑫'],
    ['format-integer(121, "Ww")', 'One Hundred and Twenty One'],
    ['format-integer(22, "w;o"), format-integer(112, "1;o")', 'twenty-second 112th'],
    ['format-integer(123456789012345678901, "0,000")', '123,456,789,012,345,678,901'],
    ['format-integer(1, "0#")', 'FODF1310'],
  ],
  'format-number': [
    ['format-number(1234567.895, "#,##0.00")', '1,234,567.90'],
    ['format-number(0.125, "0.00"), format-number(2.5e0, "#")', '0.12 2'],
    ['format-number(12345678901234567.89, "0.0#")', '12345678901234567.89'],
    ['format-number(-0.5, "#.0%;(#.0%)"), format-number(0.5, "#.##")', '(50.0%) .5'],
    ['format-number(0.00012345, "0.00e00")', '1.23e-04'],
    ['format-number((), "0"), format-number(-1 div 0e0, "0 m")', 'NaN -Infinity m'],
    ['format-number(1, "0.0.0")', 'FODF1310'],
    ['format-number(1, "0", "missing")', 'FODF1280'],
  ],
  dates: [
    [`format-dateTime(${MOMENT}, "[FNn], [D1o] [MNn] [Y] [[[d]]]")`, 'Thursday, 29th February 2024 [60]'],
    [`format-dateTime(${MOMENT}, "[h]:[m]:[s].[f001] [PN,*-2] [z]")`, '3:04:05.067 PM GMT+05:30'],
    [`format-dateTime(${MOMENT}, "[Y01][MN,3-3][D01] [Z0000]")`, '24FEB29 +0530'],
    [`format-dateTime(${MOMENT}, "[H01]:[m01] [Z]", "en", (), "America/New_York")`, '04:34 -05:00'],
    ['format-date(xs:date("2021-01-03"), "[W]")', '53'],
    ['format-date(xs:date("2021-01-03"), "[H]")', 'FOFD1350'],
    ['format-date(xs:date("2021-01-03"), "[D")', 'FOFD1340'],
  ],
  JSON: [
    [String.raw`parse-json('{"a":[1e2,"\u00e9\ud83d\ude00",null,true],"a":0}')?a?*`, '100 é😀 true'],
    [`parse-json('{"__proto__":1,"__proto__":2}', map { "duplicates": "use-last" })?__proto__`, '2'],
    [
      String.raw`parse-json('"\u0000"'), parse-json('"\u0041\n\/"', map { "escape": true() })`,
      '\ufffd A\\n/',
    ],
    [`parse-json('{"a":1,"a":2}', map { "duplicates": "reject" })`, 'FOJS0003'],
    ['parse-json("[1,]")', 'FOJS0001'],
    [`json-to-xml('{"a":{"b":1.50},"a":[2],"c":3}', map { "duplicates": "use-first" })//*:number`, '1.50 3'],
    [
      String.raw`xml-to-json(json-to-xml('{"a":[1.50,"/\"",null,{}]}'))`,
      String.raw`{"a":[1.5,"\/\"",null,{}]}`,
    ],
    [`xml-to-json(${json('<number>INF</number>')})`, 'FOJS0006'],
    [`xml-to-json(${json('<string escaped="true">\\x</string>')})`, 'FOJS0007'],
  ],
  nodes: [
    [`${TREE}//@c/path()`, '/Q{}a[1]/Q{}b[2]/@c'],
    [`${TREE}//b/lang("EN"), ${TREE}/a/b[1]/base-uri()`, 'true true http://h/x/'],
    [`let $all := ${TREE}//* return (innermost($all), outermost($all)) ! name()`, 'b b a'],
    [
      `let $all := ${TREE}//(., @*, namespace::*) return count(distinct-values($all ! generate-id())) = count($all)`,
      'true',
    ],
    [`${WITH_IDS} ! (id("y x")/@i, idref("z")/../@i)`, 'x y y'],
    ['parse-xml-fragment("a<b/>c")/count(node())', '3'],
    ['parse-xml("<a>")', 'FODC0006'],
  ],
};
