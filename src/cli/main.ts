#!/usr/bin/env node
// Each command loads what it needs when it runs, so that none pays for another's start-up.

import { Command, CommanderError } from 'commander';
import { ConfigError } from '../config/problems.js';
import { packageVersion } from '../version.js';
import { buildCommand } from './build.js';
import { checkCommand } from './check.js';
import { serveCommand } from './serve.js';
import { transformCommand } from './transform.js';
import { validateCommand } from './validate.js';

const BAD_USAGE = 2;

const program = new Command('applyxslt')
  .description('Applies XSLT 1.0, 2.0 and 3.0 to XML')
  .version(packageVersion())
  .enablePositionalOptions()
  .exitOverride();

for (const command of [serveCommand, transformCommand, validateCommand, checkCommand, buildCommand]) {
  program.addCommand(command.exitOverride().showHelpAfterError(`See applyxslt ${command.name()} --help.`));
}

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : BAD_USAGE;
  else if (error instanceof ConfigError) {
    console.error(error.message.replace(/^/gm, 'applyxslt: '));
    process.exitCode = BAD_USAGE;
  } else throw error;
}
