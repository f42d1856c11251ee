// EXSLT's dates and times.

import { values } from '../case.js';

const MOMENT = "'2024-02-29T13:05:09.25+01:00'";
const LACKS = 'libexslt lacks it';

const fields = Object.entries({
  date: '2024-02-29+01:00',
  time: '13:05:09.25+01:00',
  year: '2024',
  'leap-year': 'true',
  'month-in-year': '2',
  'month-name': 'February',
  'month-abbreviation': 'Feb',
  'week-in-year': '9',
  'week-in-month': '5',
  'day-in-year': '60',
  'day-in-month': '29',
  'day-of-week-in-month': '5',
  'day-in-week': '5',
  'day-name': 'Thursday',
  'day-abbreviation': 'Thu',
  'hour-in-day': '13',
  'minute-in-hour': '5',
  'second-in-minute': '9.25',
}).map(([name, gives]) => [`date:${name}(${MOMENT})`, gives]);

export const dates = values(
  [
    ...fields,
    ['date:year() = substring(date:date-time(), 1, 4)', 'true'],
    ["concat(date:year('2023-02-29'), date:date('soon'), date:hour-in-day('2024-01-01'))", 'NaNNaN'],
    ["concat(date:month-name('--12--'), date:day-in-month('---07'), date:year('1999-05'))", 'December71999'],
    ["date:year(' 2020-01-01 ')", '2020', 'libexslt allows no white space around a date'],
    ["date:leap-year('1900')", 'false'],
    ["date:week-in-year('2021-01-03')", '53'],
    ["date:second-in-minute('23:59:59.99999999999')", '59.99999999999'],
    ["date:seconds('1970-01-02T00:00:00+01:00')", '82800'],
    ["concat(date:seconds('-P1DT1M'), date:seconds('P1M'))", '-86460NaN'],
    ['date:duration(90061.5)', 'P1DT1H1M1.5S'],
    ['date:duration(0)', 'P0D'],
    ["date:add('2024-01-31', 'P1M')", '2024-02-29'],
    ["date:add('2024-12-31T23:30:00Z', 'PT45M')", '2025-01-01T00:15:00Z'],
    ["date:add('2024-03-01', '-P1D')", '2024-02-29'],
    ["date:add('2024-03-01', 'a day')", ''],
    ["date:difference('2024-01-01', '2024-03-01')", 'P60D'],
    ["date:difference('2024-01-01+05:00', '2024-01-03Z')", 'P2DT5H'],
    ["date:difference('2024-03', '2023-01-15')", '-P1Y2M'],
    [
      "date:difference('2024-01-01T00:00:00.1Z', '2024-01-01T02:00:00.3+01:00')",
      'PT1H0.2S',
      'libexslt shows the error of binary fractions',
    ],
    ["date:add-duration('P1Y11M', 'P2MT36H')", 'P2Y1M1DT12H'],
    ["date:add-duration('P1M', '-P1D')", ''],
    ['date:sum(d)', 'PT2H15M'],
    [`date:format-date(${MOMENT}, "EEE, d MMM yyyy HH:mm:ss Z")`, 'Thu, 29 Feb 2024 13:05:09 +0100', LACKS],
    [`date:format-date(${MOMENT}, "h 'o''clock' a, MMMM yy")`, "1 o'clock PM, February 24", LACKS],
  ],
  { xml: '<r><d>PT1H30M</d><d>PT45M</d></r>' },
);
