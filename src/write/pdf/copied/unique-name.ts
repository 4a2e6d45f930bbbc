/** The name, or else the first that is free with a number from 2 between it and its `extension`. */
export function uniqueName(stem: string, isTaken: (name: string) => boolean, extension = ""): string {
  let name = stem + extension;
  for (let count = 2; isTaken(name); count++) name = `${stem}_${count}${extension}`;
  return name;
}
