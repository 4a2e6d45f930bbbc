import { toolText } from "./tools.ts";

/** A new self-signed certificate. `kind` is as for openssl's -newkey. */
export async function certificate(
  kind = "ec -pkeyopt ec_paramgen_curve:P-256",
): Promise<{ key: string; cert: string }> {
  const args = `req -x509 -newkey ${kind} -nodes -subj /CN=mock -keyout -`.split(" ");
  const [key, cert] = (await toolText("openssl", args)).split(/(?=-----BEGIN CERTIFICATE)/);
  return { key, cert };
}
