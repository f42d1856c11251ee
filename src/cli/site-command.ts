import { Command } from 'commander';
import { addStylesheetOptions, repeatable } from './engine-flags.js';

/** A command that goes through a site's folder, with the argument and flags that all such commands take. */
export function siteCommand(name: string, description: string): Command {
  const command = new Command(name)
    .description(description)
    .argument('[ROOT]', "the site's folder (default: the configured root, or else the working directory)")
    .option('--config <FILE>', 'the YAML file that the server is given')
    .option('--workers <N>', 'how many transformations run at once (default: one for each core)')
    .option('--xsltprocessor', 'give the scripts of each page an XSLTProcessor, where the browser has none')
    .addOption(repeatable('--exclude <PATTERN>', 'leave out these files or folders, such as "parts/*.xml"'));
  addStylesheetOptions(command);
  return command;
}
