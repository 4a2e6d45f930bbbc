export { cbc } from "npm:@noble/ciphers@2.5.0/aes.js";
export { md5 } from "npm:@noble/hashes@2.5.1/legacy.js";
export { sha256, sha384, sha512 } from "npm:@noble/hashes@2.5.1/sha2.js";
