// What a user's bundler has taken in with Platen. The source has nothing: tools/build.ts writes the module that does.

/** A file of a dependency, deflated and in base 64. It is undefined outside a bundle. */
export function bundledFile(_specifier: string): string | undefined {
  return undefined;
}

/** A dependency's module. It is undefined outside a bundle. */
export function bundledModule(_name: string): unknown {
  return undefined;
}
