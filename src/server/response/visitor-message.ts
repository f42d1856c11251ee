// Messages name the setting to change. That helps an operator, but means nothing to a site's visitor.

import { settingPaths } from '../../config/schema.js';
import { reservedParameters } from '../request/parameters.js';

const GENERAL_MESSAGE =
  'This site is not set up to allow this request. If you run the site, the log has the details.';

/** Without those that are also ordinary words, such as "port", or that a request can give, such as "xslURL". */
const settingNames = new Set(
  settingPaths
    .flatMap((path) => [path.join('.'), path.at(-1)!])
    .filter((name) => /[.A-Z]/.test(name) && !(name in reservedParameters)),
);

function namesSetting(text: string): boolean {
  return text.match(/\w+(?:\.\w+)*/g)?.some((word) => settingNames.has(word)) ?? false;
}

/** Drops a setting that is an aside, as in "… too long (limits.headers).", and replaces a message that is about one. */
export function withoutSettings(message: string): string {
  const shortened = message.replace(/ \([^()]*\)/g, (aside) => (namesSetting(aside) ? '' : aside));
  return namesSetting(shortened) ? GENERAL_MESSAGE : shortened;
}
