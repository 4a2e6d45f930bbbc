// Importing this lets `digestOf` do without the runtime's own hash, which a browser lacks and Deno is slow to load. Deno
// is also slow to import its first package, so a job that names nothing by its content imports neither.
import { hash } from "npm:@stablelib/sha256@2.0.1";
import { provideSha256 } from "./digest.ts";

provideSha256(hash);
