// To measure coverage, tap records each module that a test loads, and puts its loader into every program that a test
// starts. That is slow, and users run no such loader. The switch is undocumented: without it, tests only take longer.

const { env, pid } = globalThis.process;

if (env._TAPJS_PROCESSINFO_COVERAGE_ === '0') env.__TAPJS_PROCESSINFO_TESTING_NO_REGISTER__ = String(pid);
