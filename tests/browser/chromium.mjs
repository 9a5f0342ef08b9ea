// Headless Chromium, driven over its debugging pipe: no port is opened, and no package is needed.

import { spawn } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";

const FLAGS = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
  "--disable-component-update", "--disable-sync", "--remote-debugging-pipe"];
const KEY_CODES = { Tab: 9, Enter: 13, End: 35, Home: 36, ArrowLeft: 37, ArrowUp: 38, ArrowRight: 39, ArrowDown: 40 };
// Only a check that is going to fail waits this long, in milliseconds.
const PATIENCE = 180_000;

/** Runs `body` with a function that opens a file in a new tab, and then closes the browser. */
export async function withChromium(body) {
  const profile = mkdtempSync(join(tmpdir(), "lca-chromium-"));
  // Chromium does not start as root with its sandbox.
  const flags = [...FLAGS, `--user-data-dir=${profile}`, ...(process.getuid?.() === 0 ? ["--no-sandbox"] : [])];
  const browser = spawn("chromium", flags, { stdio: ["ignore", "ignore", "ignore", "pipe", "pipe"] });
  const ended = new Promise((resolve) => browser.on("exit", resolve));
  const timer = setTimeout(() => browser.kill(), PATIENCE);
  const [waiting, listeners] = [new Map(), new Map()];
  let [sent, buffer] = [0, ""];
  ended.then(() => waiting.forEach(({ reject }) => reject(new Error("Chromium ended, or took too long"))));
  browser.stdio[4].setEncoding("utf8").on("data", (chunk) => {
    const messages = (buffer + chunk).split("\0");
    buffer = messages.pop();
    for (const { id, error, result, sessionId, method, params } of messages.map((text) => JSON.parse(text))) {
      if (!id) listeners.get(sessionId)?.(method, params);
      else error ? waiting.get(id).reject(new Error(error.message)) : waiting.get(id).resolve(result);
    }
  });
  const call = (method, params = {}, sessionId = undefined) =>
    new Promise((resolve, reject) => {
      waiting.set(++sent, { resolve, reject });
      browser.stdio[3].write(`${JSON.stringify({ id: sent, method, params, sessionId })}\0`);
    });

  async function open(file, { phone = false, dark = false, script = true } = {}) {
    const { targetId } = await call("Target.createTarget", { url: "about:blank" });
    const { sessionId } = await call("Target.attachToTarget", { targetId, flatten: true });
    const send = (method, params) => call(method, params, sessionId);
    const [requests, errors] = [[], []];
    const loaded = new Promise((resolve) =>
      listeners.set(sessionId, (method, params) => {
        if (method === "Page.loadEventFired") resolve();
        if (method === "Network.requestWillBeSent") requests.push(params.request.url);
        if (method === "Runtime.exceptionThrown") errors.push(params.exceptionDetails.exception?.description);
        if (method === "Log.entryAdded") errors.push(params.entry.text);
      }),
    );
    await Promise.all(["Page", "Network", "Runtime", "Log"].map((domain) => send(`${domain}.enable`)));
    const [width, height] = phone ? [360, 740] : [1280, 900];
    await send("Emulation.setDeviceMetricsOverride", { width, height, deviceScaleFactor: 1, mobile: phone });
    await send("Emulation.setTouchEmulationEnabled", { enabled: phone });
    await send("Emulation.setEmulatedMedia", { features: [{ name: "prefers-color-scheme", value: dark ? "dark" : "light" }] });
    await send("Emulation.setScriptExecutionDisabled", { value: !script });
    await send("Page.navigate", { url: pathToFileURL(file).href });
    await Promise.race([loaded, ended]);

    async function run(code, ...values) {
      const expression = `(${code})(...${JSON.stringify(values)})`;
      const { result, exceptionDetails } = await send("Runtime.evaluate", { expression, returnByValue: true, awaitPromise: true });
      if (exceptionDetails) throw new Error(exceptionDetails.exception.description);
      return result.value;
    }
    const texts = (selector) =>
      run((all) => [...document.querySelectorAll(all)].filter((each) => each.checkVisibility()).map((each) => each.textContent.trim()), selector);
    const place = (selector, index) =>
      run((all, at) => {
        const element = [...document.querySelectorAll(all)].filter((each) => each.checkVisibility())[at];
        element.scrollIntoView({ block: "nearest" });
        const { left, top, width, height } = element.getClientRects()[0];
        return { x: left + width / 2, y: top + height / 2 };
      }, selector, index);
    const touch = (type, ...touchPoints) => send("Input.dispatchTouchEvent", { type, touchPoints });
    return {
      send, run, texts, requests, errors, width,
      close: () => call("Target.closeTarget", { targetId }),
      async press(...keys) {
        for (const key of keys) {
          const event = { key, windowsVirtualKeyCode: KEY_CODES[key] ?? key.charCodeAt(0) };
          await send("Input.dispatchKeyEvent", { type: "keyDown", text: key === "Enter" ? "\r" : undefined, ...event });
          await send("Input.dispatchKeyEvent", { type: "keyUp", ...event });
        }
      },
      /** A finger on a phone, and else the mouse. */
      async tap(selector, index = 0) {
        const point = await place(selector, index);
        if (phone) await touch("touchStart", point).then(() => touch("touchEnd"));
        for (const type of phone ? [] : ["mousePressed", "mouseReleased"]) {
          await send("Input.dispatchMouseEvent", { type, button: "left", clickCount: 1, ...point });
        }
        await run(() => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve))));
      },
      async swipe(selector, across) {
        const { x, y } = await place(selector, 0);
        await touch("touchStart", { x, y });
        await touch("touchMove", { x: x + across, y });
        // A finger that lifts while it moves starts a fling, which the next tap would only stop.
        await new Promise((resolve) => setTimeout(resolve, 200));
        await touch("touchEnd");
      },
    };
  }

  try {
    await body(open);
  } finally {
    clearTimeout(timer);
    if (browser.exitCode === null) call("Browser.close").catch(() => {});
    await ended;
    rmSync(profile, { recursive: true, force: true, maxRetries: 5 });
  }
}
