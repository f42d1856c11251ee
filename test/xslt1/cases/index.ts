import { dates } from './dates.js';
import { exslt } from './exslt.js';
import { faults } from './faults.js';
import { instructions } from './instructions.js';
import { joins } from './joins.js';
import { modules } from './modules.js';
import { namespaces } from './namespaces.js';
import { numbering } from './numbering.js';
import { oldStylesheets } from './old-stylesheets.js';
import { output } from './output.js';
import { rules } from './rules.js';
import { xpath } from './xpath.js';

export const casesByTopic = {
  xpath,
  joins,
  instructions,
  rules,
  modules,
  namespaces,
  numbering,
  output,
  exslt,
  dates,
  oldStylesheets,
  faults,
};
