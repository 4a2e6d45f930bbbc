// Node's modules that are slow to load, and that a job of text does not need. They load at once when first asked for.
import process from "node:process";

export function zlib(): typeof import("node:zlib") {
  return process.getBuiltinModule("node:zlib");
}

export function crypto(): typeof import("node:crypto") {
  return process.getBuiltinModule("node:crypto");
}

export function vm(): typeof import("node:vm") {
  return process.getBuiltinModule("node:vm");
}
