import { DEFAULT_WORKER_BYTES } from '../resources/settings.js';

/** A command has one worker, which may take the memory that a server shares among several. */
export const COMMAND_MEMORY_BYTES = 4 * DEFAULT_WORKER_BYTES;
