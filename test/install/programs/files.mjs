import process from "node:process";
import { printFiles } from "platen";

const [input, options] = process.argv.slice(2);
await printFiles(input, JSON.parse(options));
