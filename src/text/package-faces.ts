// The faces that come with Platen. The build reads this list too.

interface PackageFace {
  readonly aliases: string[];
  readonly weight: number;
  readonly italic: boolean;
  /** Its asset. */
  readonly specifier: string;
}

function googleFaces(aliases: string[], italic: boolean, faces = ["400Regular", "700Bold"]): PackageFace[] {
  const [family] = aliases;
  return faces.map((face) => italic ? `${face}_Italic` : face).map((face) => {
    const specifier = `@expo-google-fonts/${family.toLowerCase()}/${face}/${family}_${face}.ttf`;
    return { aliases, weight: parseInt(face), italic, specifier };
  });
}

function dejaVuFaces(aliases: string[], slanted: string, italic: boolean): PackageFace[] {
  const stem = `dejavu-fonts-ttf/ttf/${aliases[0].replaceAll(" ", "")}`;
  return [
    { aliases, weight: 400, italic, specifier: italic ? `${stem}-${slanted}.ttf` : `${stem}.ttf` },
    { aliases, weight: 700, italic, specifier: `${stem}-Bold${italic ? slanted : ""}.ttf` },
  ];
}

export const PACKAGE_FACES: readonly PackageFace[] = [false, true].flatMap((italic) => [
  ...googleFaces(["Arimo", "sans-serif"], italic, ["400Regular", "500Medium", "600SemiBold", "700Bold"]),
  ...["Carlito", "Cousine", "Tinos"].flatMap((family) => googleFaces([family], italic)),
  ...dejaVuFaces(["DejaVu Sans"], "Oblique", italic),
  ...dejaVuFaces(["DejaVu Sans Mono", "monospace"], "Oblique", italic),
  ...dejaVuFaces(["DejaVu Serif", "serif"], "Italic", italic),
]);
