/** An asset that a user's bundler has taken in, in base 64. assets.ts writes the module that stands here. */
export function bundledFile(_name: string): string | undefined {
  return undefined;
}
