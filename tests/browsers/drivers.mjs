// Firefox and WebKit, which Playwright drives only in builds of its own. Both take WebDriver's commands.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtemp, readFile, rm, writeFile } from "node:fs/promises";
import { connect, createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { TIMEOUT } from "../support/browser.mjs";

const FIREFOX_PREFERENCES = {
  "marionette.port": 0,
  // Nothing but the test's own server is to be asked for anything.
  "network.proxy.type": 1,
  "network.proxy.http": "127.0.0.1",
  "network.proxy.ssl": "127.0.0.1",
  "network.trr.mode": 5,
};

async function until(attempt) {
  const signal = AbortSignal.timeout(TIMEOUT);
  for (;;) {
    try {
      return await attempt();
    } catch (error) {
      if (signal.aborted) throw error;
      await sleep(100);
    }
  }
}

/** Starts a program in a process group of its own, and gives a way to end all of that group. */
function start(program, args, options) {
  const child = spawn(program, args, { detached: true, stdio: "ignore", ...options });
  const ended = once(child, "exit");
  const stop = async () => {
    if (child.exitCode === null && child.signalCode === null) process.kill(-child.pid);
    await ended;
  };
  return { child, stop };
}

/** A server that holds a free port and answers nothing. */
async function holdPort() {
  const server = createServer((socket) => socket.destroy());
  await once(server.listen(0, "127.0.0.1"), "listening");
  return { port: server.address().port, close: () => new Promise((resolve) => server.close(resolve)) };
}

/** Marionette frames each JSON message with its length in bytes and a colon. */
async function* messagesOf(socket) {
  let pending = Buffer.alloc(0);
  for await (const chunk of socket) {
    pending = Buffer.concat([pending, chunk]);
    for (let colon = pending.indexOf(":"); colon > 0; colon = pending.indexOf(":")) {
      const end = colon + 1 + Number(pending.subarray(0, colon).toString());
      if (pending.length < end) break;
      yield JSON.parse(pending.subarray(colon + 1, end));
      pending = pending.subarray(end);
    }
  }
}

/** Debian has no geckodriver, so this speaks to the Marionette server that it would speak to. */
async function startFirefox({ firefox }, defer) {
  const profile = await mkdtemp(join(tmpdir(), "karute-ink-firefox-"));
  defer(() => rm(profile, { recursive: true, force: true, maxRetries: 5 }));
  const proxy = await holdPort();
  defer(proxy.close);
  const preferences = { ...FIREFOX_PREFERENCES, "network.proxy.http_port": proxy.port, "network.proxy.ssl_port": proxy.port };
  const lines = Object.entries(preferences).map((pair) => `user_pref(${JSON.stringify(pair).slice(1, -1)});\n`);
  await writeFile(join(profile, "user.js"), lines.join(""));
  const args = ["--headless", "--marionette", "--no-remote", "--profile", profile];
  defer(start(firefox, args, { env: { ...process.env, HOME: profile } }).stop);
  const socket = await until(async () => {
    const opening = connect(Number(await readFile(join(profile, "MarionetteActivePort"), "utf8")), "127.0.0.1");
    await once(opening, "connect");
    return opening;
  });
  defer(() => socket.destroy());
  const messages = messagesOf(socket);
  await messages.next();
  let id = 0;
  async function send(command, parameters) {
    const request = JSON.stringify([0, ++id, `WebDriver:${command}`, parameters]);
    socket.write(`${Buffer.byteLength(request)}:${request}`);
    const [, , error, result] = (await messages.next()).value;
    if (error) throw new Error(`${command}: ${error.message}`);
    return result?.value;
  }
  await send("NewSession", { timeouts: { script: TIMEOUT } });
  return send;
}

const PATHS = { Navigate: "url", ExecuteScript: "execute/sync", PerformActions: "actions", SetWindowRect: "window/rect" };

/** WebKitGTK has no headless mode, so it gets a screen in memory. */
async function startWebKit({ webkitDriver, xvfb }, defer) {
  const screen = start(xvfb, ["-displayfd", "1", "-screen", "0", "1280x1100x24", "-nolisten", "tcp"], {
    stdio: ["ignore", "pipe", "ignore"],
  });
  defer(screen.stop);
  const display = `:${String(await once(screen.child.stdout, "data")).trim()}`;
  const { port, close } = await holdPort();
  await close();
  const env = { ...process.env, DISPLAY: display, WEBKIT_DISABLE_COMPOSITING_MODE: "1", NO_AT_BRIDGE: "1" };
  defer(start(webkitDriver, [`--port=${port}`], { env }).stop);
  async function post(path, parameters) {
    const response = await fetch(`http://127.0.0.1:${port}/${path}`, { method: "POST", body: JSON.stringify(parameters) });
    const { value } = await response.json();
    if (!response.ok) throw new Error(`${path}: ${value.error}: ${value.message}`);
    return value;
  }
  await until(() => fetch(`http://127.0.0.1:${port}/status`));
  const { sessionId } = await post("session", { capabilities: { alwaysMatch: { timeouts: { script: TIMEOUT } } } });
  return (command, parameters) => post(`session/${sessionId}/${PATHS[command]}`, parameters);
}

export const BROWSERS = { Firefox: startFirefox, WebKit: startWebKit };

/** A page of a started browser. `send` takes a WebDriver command's name and its parameters. */
export function pageOf(send) {
  const perform = (source) => send("PerformActions", { actions: [source] });
  const moveTo = ([x, y]) => ({ type: "pointerMove", x: Math.round(x), y: Math.round(y), duration: 0 });
  const press = ([first, ...rest]) => [
    moveTo(first),
    { type: "pointerDown", button: 0 },
    ...rest.map(moveTo),
    { type: "pointerUp", button: 0 },
  ];
  return {
    goto: (url) => send("Navigate", { url }),
    resize: (width, height) => send("SetWindowRect", { width, height }),
    /** Runs a function in the page, as the page's own script. */
    evaluate: (action, ...args) => send("ExecuteScript", { script: `return (${action})(...arguments)`, args, sandbox: null }),
    /** Draws strokes in viewport coordinates with the mouse, as neither driver has a pen. */
    draw: (strokes) =>
      perform({ type: "pointer", id: "mouse", parameters: { pointerType: "mouse" }, actions: strokes.flatMap(press) }),
    type: (keys) =>
      perform({ type: "key", id: "keys", actions: [...keys].flatMap((value) => ["keyDown", "keyUp"].map((type) => ({ type, value }))) }),
  };
}
