// The exit codes for a command that could not start its work.

export const failureCodes = { usage: 2, configuration: 2 };

/** With scenarios, a small code counts rejected documents. KoSIT's own are -1 and -2, which a shell shows as these. */
export function useKositCodes(): void {
  failureCodes.usage = 255;
  failureCodes.configuration = 254;
}
