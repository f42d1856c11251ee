import { Command } from 'commander';
import type { SiteFlags } from './authoring/offline-site.js';

export const buildCommand = new Command('build')
  .description('render a site for static hosting')
  .argument('[ROOT]', "the site's folder (default: the configured root, or else the working directory)")
  .requiredOption('--out <DIR>', 'the folder to write to')
  .option('--config <FILE>', 'the YAML file that the server is given')
  .option('--workers <N>', 'how many transformations run at once (default: one for each core)')
  .action(async (root: string | undefined, { out, ...flags }: SiteFlags & { out: string }) => {
    const { buildSite } = await import('./authoring/build-site.js');
    process.exitCode = await buildSite({ ...flags, root }, out);
  });
