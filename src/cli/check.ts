import type { SiteFlags } from './authoring/offline-site.js';
import { siteCommand } from './site-command.js';

export const checkCommand = siteCommand('check', 'tell what a browser will get for each document of a site')
  .option(
    '--compare-engines',
    'run each XSLT 2.0 or 3.0 document on saxon and on xslt30, and compare the results',
  )
  .action(
    async (
      root: string | undefined,
      { compareEngines, ...flags }: SiteFlags & { compareEngines?: boolean },
    ) => {
      const check = compareEngines
        ? (await import('./authoring/compare-engines.js')).compareEngines
        : (await import('./authoring/check-site.js')).checkSite;
      process.exitCode = await check({ ...flags, root });
    },
  );
