import type { SiteFlags } from './authoring/offline-site.js';
import { siteCommand } from './site-command.js';

export const checkCommand = siteCommand(
  'check',
  'tell what a browser will get for each document of a site',
).action(async (root: string | undefined, flags: SiteFlags) => {
  const { checkSite } = await import('./authoring/check-site.js');
  process.exitCode = await checkSite({ ...flags, root });
});
