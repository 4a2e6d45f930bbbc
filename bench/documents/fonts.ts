import { createRequire } from "node:module";

/** The files of the faces that every contender uses: regular, bold, italic and bold italic. */
export const ARIMO: readonly string[] = ["400Regular", "700Bold", "400Regular_Italic", "700Bold_Italic"].map((face) =>
  createRequire(import.meta.url).resolve(`@expo-google-fonts/arimo/${face}/Arimo_${face}.ttf`)
);
