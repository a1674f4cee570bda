import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { expect, it, onTestFinished } from "vitest";
import { LONGEST_MESSAGE_BYTES, startPanel } from "../../../src/ui/panel/server.js";
import { scratchFolder } from "../../support/rack.js";
import { command, serving, TONE } from "./serving.js";

it("answers to the names of loopback on any port, as a tunnel needs, and to no other", async () => {
  const { request, open } = await serving();
  for (const host of ["localhost:9000", "127.0.0.1:1234", "[::1]:8080", "localhost"]) {
    expect((await request("/", { host })).status).toBe(200);
    const socket = await open("/control", { host, origin: `http://${host}` });
    expect(await command(socket, { do: "status" })).toMatchObject({ reply: { status: { preset: "tone" } } });
  }
  for (const host of [
    "other.example",
    "localhost.other.example",
    "127.0.0.1.other.example:80",
    "localhost:80@a.example",
  ]) {
    expect(await request("/preset", { host })).toMatchObject({ status: 403, text: expect.stringContaining("SSH") });
    await expect(open("/control", { host, origin: `http://${host}` })).rejects.toThrow("403");
  }
});

it("takes sockets and uploads from its own page only", async () => {
  const { request, open, host, instrument } = await serving();
  const strangers = ["http://other.example", "http://localhost:1", "null"].map((origin) => ({ host, origin }));
  for (const headers of [...strangers, { host }]) {
    for (const place of ["/control", "/faceplate", "/sound"]) await expect(open(place, headers)).rejects.toThrow("403");
    expect((await request("/preset", headers, '{"name": "other", "modules": {}}')).status).toBe(403);
  }
  expect(instrument.patch.name).toBe("tone");
});

it("lets the page load only what it serves itself, and serves only its own files", async () => {
  const { request } = await serving();
  const policy = (await request("/")).headers["content-security-policy"];
  expect(policy).toContain("default-src 'none'");
  expect(policy).toContain("frame-ancestors 'none'");
  expect(policy).not.toMatch(/unsafe|\*|:/);
  for (const place of ["/../catalog.json", "/%2e%2e/catalog.json", "//main.js", "/constructor"]) {
    expect((await request(place)).status).toBe(404);
  }
  const { text } = await request("/licences.txt");
  for (const library of ["react", "@xyflow/react", "@dagrejs/dagre"])
    expect(text).toMatch(new RegExp(`^${library} .*\\n\\n.+`, "m"));
});

it("reaches presets by name and never by path", async () => {
  const socket = await (await serving()).open("/control");
  const directory = scratchFolder();
  const file = path.join(directory, "outside.json");
  fs.writeFileSync(file, JSON.stringify(TONE));
  expect(await command(socket, { do: "load", preset: file }, { directory })).toHaveProperty("error");
  expect(await command(socket, { do: "save", preset: path.join(directory, "new.json") }, { directory })).toHaveProperty(
    "error",
  );
  expect(fs.readdirSync(directory)).toEqual(["outside.json"]);
});

it("answers nonsense with an error, cuts off a message that is too long, and goes on serving", async () => {
  const { open } = await serving();
  const socket = await open("/control");
  socket.send(Buffer.from([0xff, 0, 1]));
  expect(JSON.parse(String((await once(socket, "message"))[0]))).toHaveProperty("error");
  socket.on("error", () => {}).send("x".repeat(LONGEST_MESSAGE_BYTES + 1));
  expect((await once(socket, "close"))[0]).toBe(1009);
  expect(await command(await open("/control"), { do: "status" })).toHaveProperty("reply");
});

it("moves on from its usual port if that is taken, but not from one that was asked for", async () => {
  const { renderer, port } = await serving();
  await expect(startPanel(renderer.box, port)).rejects.toThrow(`port ${port}: another program has it`);
  const second = await startPanel(renderer.box, undefined, port);
  onTestFinished(second.stop);
  expect(Number(new URL(second.address).port)).not.toBe(port);
  expect((await fetch(second.address)).status).toBe(200);
});
