// Importing this gives the core's code what a browser lacks. The full entry does so, and so does the command line.
import "./host/builtins.ts";
import "./job/load-svg.ts";
import "./send/printers.ts";
