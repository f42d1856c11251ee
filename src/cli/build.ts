import type { SiteFlags } from './authoring/offline-site.js';
import { siteCommand } from './site-command.js';

export const buildCommand = siteCommand('build', 'render a site for static hosting')
  .requiredOption('--out <DIR>', 'the folder to write to')
  .action(async (root: string | undefined, { out, ...flags }: SiteFlags & { out: string }) => {
    const { buildSite } = await import('./authoring/build-site.js');
    process.exitCode = await buildSite({ ...flags, root }, out);
  });
