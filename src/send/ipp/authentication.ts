// Answers to HTTP's Basic and Digest challenges (RFC 7617 and 7616).
import { Buffer } from "node:buffer";
import { createHash, randomBytes } from "node:crypto";
import type { Credentials } from "../../options/printer.ts";

/** Gives the Authorization header of the next request to a path. */
export type Authorizer = (path: string) => string;

const HASHES = new Map([["sha-512-256", "sha512-256"], ["sha-256", "sha256"], ["md5", "md5"]]);

/** Picks the strongest challenge of a WWW-Authenticate header, if any is known. */
export function authorizerFor(header: string, credentials: Credentials): Authorizer | undefined {
  const challenges = parseChallenges(header);
  for (const [name, hash] of HASHES) {
    const digest = challenges.find(({ scheme, fields }) =>
      scheme === "digest" && (fields.get("algorithm") ?? "md5").toLowerCase().replace(/-sess$/, "") === name
    );
    if (digest) return digestAuthorizer(digest.fields, hash, credentials);
  }
  if (!challenges.some(({ scheme }) => scheme === "basic")) return undefined;
  return () => `Basic ${Buffer.from(`${credentials.username}:${credentials.password}`).toString("base64")}`;
}

function parseChallenges(header: string): { scheme: string; fields: Map<string, string> }[] {
  const challenges = [];
  for (const [, word, quoted, bare] of header.matchAll(/([\w-]+)(?:\s*=\s*(?:"((?:[^"\\]|\\.)*)"|([^\s,]*)))?/g)) {
    const value = quoted?.replace(/\\(.)/g, "$1") ?? bare;
    if (value === undefined) challenges.push({ scheme: word.toLowerCase(), fields: new Map<string, string>() });
    else challenges.at(-1)?.fields.set(word.toLowerCase(), value);
  }
  return challenges;
}

function digestAuthorizer(fields: Map<string, string>, hashName: string, credentials: Credentials): Authorizer {
  const { realm = "", nonce = "", qop = "", algorithm, opaque } = Object.fromEntries(fields);
  // A header's characters stand for bytes.
  const asBytes = (text: string): string => Buffer.from(text).toString("latin1");
  const hash = (...parts: string[]): string =>
    createHash(hashName).update(Buffer.from(parts.join(":"), "latin1")).digest("hex");
  const quote = (text: string): string => `"${text.replace(/["\\]/g, "\\$&").replace(/[\r\n]/g, "")}"`;
  const username = asBytes(credentials.username);
  const secret = hash(username, realm, asBytes(credentials.password));
  const isCounted = qop.split(/\s*,\s*/).includes("auth");
  let uses = 0;
  return (path) => {
    const count = (++uses).toString(16).padStart(8, "0");
    const cnonce = randomBytes(12).toString("hex");
    const key = /-sess$/i.test(algorithm ?? "") ? hash(secret, nonce, cnonce) : secret;
    const response = hash(key, nonce, ...isCounted ? [count, cnonce, "auth"] : [], hash("POST", path));
    const answer = Object.entries({ username, realm, nonce, uri: path, response, ...opaque && { opaque } })
      .map(([name, value]) => `${name}=${quote(value)}`);
    if (algorithm) answer.push(`algorithm=${algorithm}`);
    if (isCounted) answer.push("qop=auth", `nc=${count}`, `cnonce="${cnonce}"`);
    return `Digest ${answer.join(", ")}`;
  };
}
