// The numbers of the graphics state that decide where glyphs land.

export interface TextState {
  fontSize: number;
  characterSpacing: number;
  wordSpacing: number;
  /** The horizontal scaling of text, where 1 is none. */
  stretch: number;
  leading: number;
  rise: number;
  textMode: number;
}

// deno-fmt-ignore
export const INITIAL_TEXT: Readonly<TextState> = {
  fontSize: 0, characterSpacing: 0, wordSpacing: 0, stretch: 1, leading: 0, rise: 0, textMode: 0,
};
