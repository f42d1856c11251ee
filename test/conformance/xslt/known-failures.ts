const numbered = (folder: string, ...numbers: string[]) =>
  numbers.map((number) => `${folder}/${folder}${number}`);

export const knownFailures: { reason: string; cases: string[] }[] = [
  // libxslt passes these.
  {
    reason: 'expects an exponent in a number, which XPath 1.0 §4.2 forbids',
    cases: ['exslt/date/seconds.1', 'exslt/math/power.1'],
  },
  {
    reason: "expects libxslt's own ids for namespace nodes; ours are all id and digits",
    cases: ['REC/test-12.4-1'],
  },
  { reason: 'needs saxon:expression(), which is not EXSLT', cases: ['exslt/common/object-type.1'] },
  {
    reason: 'expects an endless dyn:evaluate() to give nothing; here it is an error',
    cases: ['exslt/dynamic/recursion'],
  },
  {
    reason: 'expects str:encode-uri() to leave "@" alone, which EXSLT lists as reserved',
    cases: ['exslt/strings/uri'],
  },

  // libxslt fails these too.
  {
    reason: 'expects a fraction of more than 15 digits in full; like libxslt we round it',
    cases: ['math/math111', 'string/string133'],
  },
  {
    reason: 'expects attribute sets on a copy of the root; XSLT 1.0 §7.5 uses them only for elements',
    cases: numbered('attribset', '27', '29'),
  },
  {
    reason:
      'expects text inside elements to be left out of an attribute, comment or instruction; libxslt keeps it',
    cases: numbered('copy', '56', '58', '59', '60'),
  },
  {
    reason: 'expects elements to share namespace nodes; XPath 1.0 §5.4 gives each its own',
    cases: ['idkey/idkey31'],
  },
  {
    reason: 'expects recovery from an invalid element or attribute name; here, as in libxslt, it is an error',
    cases: ['lre/lre12', ...numbered('namespace', '106', '40', '42', '43', '48', '60', '73', '79')],
  },
  {
    reason: "expects nothing for an empty base node-set; like libxslt we use the stylesheet's base",
    cases: ['mdocs/mdocs19'],
  },
  {
    reason: 'expects "¤" to become "$", which JDK 1.1 patterns in XSLT must not hold',
    cases: ['numberformat/numberformat07'],
  },
  {
    reason: "expects Xalan's reading of a format whose two separators are one character",
    cases: ['numberformat/numberformat25'],
  },
  { reason: 'expects the final sigma to count as a letter of its own', cases: ['numbering/numbering14'] },
  {
    reason: 'expects 0 and NaN to lose the punctuation of the format',
    cases: numbered('numbering', '17', '79'),
  },
  {
    reason: "expects Xalan's reading of a node that matches both count and from",
    cases: numbered('numbering', '61', '63'),
  },
  { reason: 'expects the EBCDIC-CP-IT encoding; the result is in UTF-8', cases: ['output/output22'] },
  {
    reason: 'expects escaping in cite; like libxslt we escape href, src, action and name',
    cases: ['output/output32'],
  },
  {
    reason: 'expects <p/> for a namespaced element under the html method; browsers need <p></p>',
    cases: ['output/output63'],
  },
  {
    reason: 'expects no namespace under an XHTML doctype; like libxslt we add it',
    cases: ['output/output82'],
  },
  { reason: "expects Xalan's vendor URL", cases: ['processorinfo/processorinfo03'] },
  {
    reason: "expects Java's collation with no lang; like xsltproc we sort by character code",
    cases: numbered('sort', '02', '08', '10', '27'),
  },
];
