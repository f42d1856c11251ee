import { Command, CommanderError } from 'commander';
import { ConfigError } from '../config/problems.js';
import { packageVersion } from '../version.js';
import { failureCodes } from './exit-codes.js';

/** Runs the one of these commands that the process's arguments name. */
export async function runProgram(commands: Command[]): Promise<void> {
  const program = new Command('applyxslt')
    .description('Applies XSLT 1.0, 2.0 and 3.0 to XML')
    .version(packageVersion())
    .enablePositionalOptions()
    .exitOverride();

  for (const command of commands) {
    program.addCommand(command.exitOverride().showHelpAfterError(`See applyxslt ${command.name()} --help.`));
  }

  try {
    await program.parseAsync();
  } catch (error) {
    if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : failureCodes.usage;
    else if (error instanceof ConfigError) {
      console.error(error.message.replace(/^/gm, 'applyxslt: '));
      process.exitCode = failureCodes.configuration;
    } else throw error;
  }
}
