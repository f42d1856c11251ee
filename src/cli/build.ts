import type { BuildFlags } from './authoring/build-site.js';
import { addPdfOptions } from './engine-flags.js';
import { siteCommand } from './site-command.js';

export const buildCommand = siteCommand('build', 'render a site for static hosting')
  .requiredOption('--out <DIR>', 'the folder to write to')
  .option('--rewrite-links', 'make links, frames and refreshes lead to the rendered pages, not to their XML')
  .action(async (root: string | undefined, flags: BuildFlags) => {
    const { buildSite } = await import('./authoring/build-site.js');
    process.exitCode = await buildSite({ ...flags, root });
  });
addPdfOptions(buildCommand);
