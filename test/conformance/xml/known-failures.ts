// Each is a document that the suite calls ill-formed and that we read on purpose.

const LEADING_SPACE = 'white space before the XML declaration draws a warning, not an error';
const MARK_WINS = 'a byte-order mark overrules the declared encoding';

export const knownFailures = {
  'not-wf-sa-147': LEADING_SPACE,
  sgml02: LEADING_SPACE,
  'o-p01fail1': LEADING_SPACE,
  'o-p22fail1': LEADING_SPACE,
  'hst-lhs-007': MARK_WINS,
  'hst-lhs-008': MARK_WINS,
  'rmt-e2e-38': 'an entity of version 1.1 is read as 1.0',
  'rmt-e2e-61': 'a document that declares UTF-16 and was saved as UTF-8 is read as UTF-8',
};
