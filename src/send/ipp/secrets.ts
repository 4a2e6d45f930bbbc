// Where passwords and PINs stand in IPP's messages.
import type { Attributes, IppMessage } from "./message.ts";

export function hasSecret(attributes: Attributes | undefined): boolean {
  return [...attributes?.keys() ?? []].some((name) => name.endsWith("-password"));
}

/** A printer may quote what it was given, and its words go into errors and logs. */
export function withoutSecrets(reply: IppMessage, pin: string | undefined, password: string | undefined): IppMessage {
  for (const { attributes } of pin || password ? reply.groups : []) {
    for (const [name, list] of attributes) {
      // A short password could be a part of a keyword, which digits are not.
      const secrets = /-messages?$/.test(name) ? [password, pin] : name.endsWith("-reasons") ? [pin] : [];
      const hide = (said: string): string =>
        secrets.reduce((text: string, secret) => secret ? text.replaceAll(secret, "(hidden)") : text, said);
      attributes.set(
        name,
        list.map(({ tag, value }) => ({ tag, value: typeof value === "string" ? hide(value) : value })),
      );
    }
  }
  return reply;
}
