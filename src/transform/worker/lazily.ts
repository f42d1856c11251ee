/** Even a module that is loaded costs time to import again. */
export function lazily<Module>(load: () => Promise<Module>): () => Promise<Module> {
  let module: Promise<Module> | undefined;
  return () => (module ??= load());
}
