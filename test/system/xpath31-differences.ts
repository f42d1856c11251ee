// The rows of the XPath 3.1 tables on which a peer gives another result, and why the table is right.
// `row` is a part of the expression or document that no other row has.

export const differences = [
  {
    row: "'2024-01-01+14:01'",
    theirs: 'true false false true',
    reason: 'XML Schema allows no timezone beyond 14:00',
  },
  {
    row: 'round(35.425e0, 2)',
    theirs: '35.43 150.01',
    reason: 'this double is just below 35.425, and F&O 3.1 §4.4.4 rounds its exact value',
  },
  {
    row: 'ends-with("Café", "FE"',
    theirs: 'false',
    reason: 'case and accents do not count at primary strength',
  },
  {
    row: 'format-integer(123456789012345678901',
    theirs: '-5670419503621182411',
    reason: 'Saxon-HE cuts the integer to 64 bits',
  },
  {
    row: 'function() as element(e)? { () }',
    theirs: 'true true',
    reason: 'element(e) admits a nilled element, and element(*, xs:anyType) does not',
  },
  {
    row: "sort((3, xs:double('NaN'), 1.5))",
    theirs: 'an error without a code',
    reason: 'fn:sort puts NaN first',
  },
  {
    row: '?number eq random-number-generator(1)?number',
    theirs: 'false false 1 2 3',
    reason: 'the same seed must give the same number',
  },
  {
    row: "map{'method': 'adaptive'}",
    theirs: `map{2:()} [1,(2,'a"')] xs:date ("2020-01-01") (anonymous function)#1`,
    reason: 'Serialization 3.1 fixes the forms of a double, a string and a named function',
  },
  {
    row: '<s:svg><s:g s:a=""/></s:svg>',
    theirs:
      '<!DOCTYPE HTML>\n<p><svg xmlns="http://www.w3.org/2000/svg"><g xmlns:s="http://www.w3.org/2000/svg" s:a=""></g></svg></p>',
    reason: 'Serialization 3.1 asks for the doctype only before an html element',
  },
];
