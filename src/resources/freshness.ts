// An edit must show within a second. These are the parts of that second.

/** For this long a file is taken to be as it was last seen, with no system call. */
export const FILE_TRUST_MS = 400;

/** An answer is given again for this long, and only if it took no longer to make. So it counts twice. */
export const RECENT_ANSWER_MS = 100;

/** After this long, the file cache is sure to know of an edit. The margin is for timers that fire early. */
export const FILE_SETTLE_MS = FILE_TRUST_MS + 50;
