import { Command } from 'commander';
import type { SiteFlags } from './authoring/offline-site.js';

export const checkCommand = new Command('check')
  .description('tell what a browser will get for each document of a site')
  .argument('[ROOT]', "the site's folder (default: the configured root, or else the working directory)")
  .option('--config <FILE>', 'the YAML file that the server is given')
  .option('--workers <N>', 'how many transformations run at once (default: one for each core)')
  .action(async (root: string | undefined, flags: SiteFlags) => {
    const { checkSite } = await import('./authoring/check-site.js');
    process.exitCode = await checkSite({ ...flags, root });
  });
