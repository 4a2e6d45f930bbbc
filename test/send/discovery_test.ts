// Finding printers by DNS-SD, and addresses that need it.
import assert from "node:assert/strict";
import process from "node:process";
import { fileURLToPath } from "node:url";
import { resolvePrinter } from "../../src/send/ipp/resolve.ts";
import { findPrinters, printerInfo, printFiles } from "../../src/mod.ts";
import { PLATEN } from "../support/cli.ts";
import { mockPrinter } from "../support/mock-printer.ts";
import { testInNetwork } from "../support/private-network.ts";
import { responder } from "../support/responder.ts";
import { runTool, toolText } from "../support/tools.ts";

const test = testInNetwork.bind(null, import.meta.url);
const shell = (script) => runTool("sh", ["-ec", script]);
const TEXT = new TextEncoder().encode("Hello");
const TWO_INTERFACES = { tools: [["unshare", "-rn", "sh", "-c", "PATH=$PATH:/sbin; ip link add type veth"]] };
const IPV6 = { tools: [...TWO_INTERFACES.tools, ["test", "-e", "/proc/net/if_inet6"]] };

/** The interface "near" leads to another namespace, where a responder runs. The routes to the group do not. */
async function beyondAnotherInterface(services, link) {
  await shell(`
    ip netns add far
    ip link add near type veth peer name far netns far
    ip address add 10.9.0.1/24 dev near
    ip -n far address add 10.9.0.2/24 dev far
    if [ -e /proc/net/if_inet6 ]; then
      ip address add fe80::1/64 dev near nodad
      ip -n far address add fe80::2/64 dev far nodad
    fi
    ip link set near up
    ip -n far link set far up
    until ip link show near | grep -q 'state UP'; do sleep 0.05; done`);
  const program = fileURLToPath(new URL("../support/responder.ts", import.meta.url));
  const args = ["netns", "exec", "far", Deno.execPath(), "run", "-A", program, JSON.stringify(services), link];
  const child = new Deno.Command("ip", { args, stdin: "piped", stdout: "piped" }).spawn();
  for await (const _ of child.stdout) break;
  return { [Symbol.asyncDispose]: () => child.stdin.close().then(() => child.status) };
}

test("records that a responder leaves out are asked for", {}, async () => {
  using _ = await responder([
    { name: "Büro v1.2", txt: ["RP=ipp/printer", "rp=other", "ty=Model=X", "note=Hall"] },
    { name: "Bare", without: ["TXT", "A"] },
    { name: "Half", scheme: "ipps", without: ["SRV"] },
    { name: "Half" },
  ]);
  const [bare, office, ...others] = await findPrinters();
  assert.deepEqual(office, {
    ...{ name: "Büro v1.2", uri: "ipp://brov12.local:631/ipp/printer", address: "127.0.0.1" },
    ...{ source: "dns-sd", model: "Model=X", location: "Hall", isDefault: false },
  });
  assert.deepEqual([bare.uri, bare.address], ["ipp://bare.local:631/ipp/print", "127.0.0.1"]);
  assert.deepEqual(others.map(({ name }) => name), ["Test Printer"], "one that offers TLS is not listed without it");
});

test("a printer is found on an interface that no route to the group uses", TWO_INTERFACES, async () => {
  await using _ = await beyondAnotherInterface([{ name: "Far", scheme: "ipps", address: "10.9.0.2" }], "10.9.0.2");
  const { uri, address } = await resolvePrinter("far");
  assert.deepEqual([uri, address], ["ipps://far.local:631/ipp/print", "10.9.0.2"]);
});

test("a printer that has only link-local IPv6 is found, and printed to", IPV6, async () => {
  // The address leads back to the reference printer.
  const services = [{ name: "Six", scheme: "ipps", port: 8631, address: "fe80::1" }];
  await using _ = await beyondAnotherInterface(services, "::%far");
  assert.equal((await resolvePrinter("Six")).address, "fe80::1%near");
  const { job } = await printFiles(TEXT, { printer: "Six" });
  assert.equal((await job.completed()).state, "completed");
});

test("an IPv6 address is taken with a zone in any spelling, or without", IPV6, async () => {
  await using _ = await beyondAnotherInterface([], "::%far");
  const number = parseInt(new TextDecoder().decode(await shell("ip link show near")));
  for (const host of ["::1", "fe80::1%near", "fe80::1%25near", "v1.fe80::1+near", `fe80::1%25${number}`]) {
    for (const scheme of ["ipp", "ipps"]) {
      assert.equal((await printerInfo(`${scheme}://[${host}]:8631/ipp/print`)).name, "Test Printer");
    }
  }
  const { job } = await printFiles(TEXT, { printer: "ipp://[fe80::1%near]:8631/ipp/print" });
  assert.equal(job.printerUri, "ipp://[fe80::1%25near]:8631/ipp/print");
  assert.equal((await job.completed()).state, "completed");
  await assert.rejects(printerInfo("ipp://[fe80::1%near]:9/"), { code: "printer-unreachable", message: /refused/ });
  await assert.rejects(printerInfo("ipp://[fe80::1%gone]/"), { code: "printer-unreachable", message: /"gone"/ });
});

test("a printer is found when Deno may not list the interfaces or read CUPS's files", {}, async () => {
  const root = fileURLToPath(new URL("../../", import.meta.url));
  const min = ["--no-prompt", `--allow-read=${root}`, "--allow-net", "--allow-env"];
  const [deno, ...args] = PLATEN.flatMap((word) => word === "-A" ? min : word);
  assert.match(await toolText(deno, [...args, "printers"]), /^\* Test Printer/);
});

test("an address that names a service is looked up", {}, async () => {
  const schemes = {
    "dnssd://Test%20Printer._ipp._tcp.local/": "ipp",
    "dnssd://test%20printer._ipps._tcp.local./cups": "ipps",
    "ipps://Test%20Printer._ipps._tcp.local/": "ipps",
    "ipps://Test%20Printer._ipp._tcp.local/": "ipps",
    "Test Printer._ipps._tcp.local": "ipps",
  };
  for (const [address, scheme] of Object.entries(schemes)) {
    assert.equal((await printerInfo(address)).uri, `${scheme}://test-printer.local:8631/ipp/print`);
  }
  using _ = await responder([{ name: "A @ B", txt: ["UUID=AB-12"], without: ["PTR"] }]);
  const address = "dnssd://ann:p%40ss@A%20%40%20B._ipp._tcp.local/?uuid=";
  assert.equal((await resolvePrinter(`${address}ab-12`)).uri, "ipp://ann:p%40ss@ab.local:631/ipp/print");
  await assert.rejects(resolvePrinter(`${address}cd`, { wait: 300 }), { code: "printer-not-found", message: /"cd"/ });
  for (const wrong of ["dnssd://A._printer._tcp.local/", `dnssd://${"a".repeat(64)}._ipp._tcp.local/`]) {
    await assert.rejects(printerInfo(wrong), { code: "invalid-option", message: /not an IPP service/ });
  }
});

test("a failed handshake names the announced plain address, and does not use it", {}, async () => {
  await using withoutTls = await mockPrinter();
  await using plain = await mockPrinter();
  using _ = await responder([
    { name: "Old", scheme: "ipps", port: withoutTls.port },
    { name: "Old", port: plain.port, txt: ["rp=ipp/plain"] },
  ]);
  const message = new RegExp(`Node .* ipp://127.0.0.1:${plain.port}/ipp/plain\\.$`);
  for (const printer of ["Old", "dnssd://Old._ipps._tcp.local/"]) {
    await assert.rejects(printFiles(TEXT, { printer }), { code: "tls-failed", message });
  }
  assert.deepEqual(plain.requests, []);
});

test("CUPS's spelling of a name must mean one printer", {}, async () => {
  using _ = await responder(
    ["Laser 1", "Laser-1", "Büro (2)", "Ink 3", "Ink_3"].map((name, port) => ({
      name,
      scheme: "ipps",
      port: port + 1,
    })),
  );
  for (const name of ["B_ro_2_", "b_ro_2"]) assert.match((await resolvePrinter(name)).uri, /:3\//);
  assert.match((await resolvePrinter("Ink_3")).uri, /:5\//);
  process.env.PRINTER = "Laser_1";
  const message = /^Several .*PRINTER.*one of: "Laser 1", "Laser-1"\.$/;
  await assert.rejects(resolvePrinter("default"), { code: "printer-not-found", message });
});
