// The procedures that every page may call.

/**
 * - `Request`: dictionary. Asks the device for features, and goes on if it refuses.
 * - `Media`: procedure, name. Runs the procedure unless the last call had this name. Any `setpagedevice` starts a new
 *   sheet, so asking again for the same paper would undo duplex.
 * - `Image`: dictionary, filter name. Paints the data that follows.
 * - `Keep`: name. Stores the data that follows, so that it can be read many times.
 * - `Replay`: stored data. Runs it.
 * - `Font`: name, encoding, glyphs, box. Defines a Type 3 font.
 */
export const PROLOG = `%%BeginProlog
%%BeginResource: procset Platen 1 0
/Platen 64 dict def
Platen begin
/m /moveto load def /l /lineto load def /c /curveto load def /h /closepath load def
/q /gsave load def /Q /grestore load def /g /setgray load def /rg /setrgbcolor load def
/f /fill load def /f* /eofill load def /S /stroke load def
/W { clip newpath } bind def /W* { eoclip newpath } bind def
/Line { setdash setmiterlimit setlinejoin setlinecap setlinewidth } bind def
/Request { mark exch { setpagedevice } stopped cleartomark } bind def
/LastMedia null def
/Media { dup LastMedia eq { pop pop } { /LastMedia exch def exec } ifelse } bind def
/Image {
  currentfile /ASCII85Decode filter dup 4 1 roll exch filter
  1 index exch /DataSource exch put image flushfile
} bind def
/Keep { currentfile /ASCII85Decode filter /ReusableStreamDecode filter def } bind def
/Replay { dup 0 setfileposition /FlateDecode filter cvx exec } bind def
/Font {
  12 dict begin
  /FontBBox exch def
  /CharProcs exch def
  /Encoding [ 256 { /.notdef } repeat ] def Encoding exch 0 exch putinterval
  /FontType 3 def
  /FontMatrix [0.001 0 0 0.001 0 0] def
  /BuildGlyph { exch /CharProcs get exch get exec } def
  /BuildChar { 1 index /Encoding get exch get 1 index /BuildGlyph get exec } def
  currentdict end definefont pop
} bind def
end
%%EndResource
%%EndProlog
`;
