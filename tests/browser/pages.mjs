// Reads the pages that tests/binary/pages.rs wrote to this folder, with keys, a mouse and a finger.

import { deepEqual, equal, match, ok } from "node:assert/strict";
import { withChromium } from "./chromium.mjs";

const NOTE = process.argv[2];
const [PLAIN, PHONE] = [{ script: false }, { phone: true }];

/** In the page: the lowest contrast of any text in sight, by WCAG's formula. */
function lowestContrast() {
  const luminance = (colour) => {
    const linear = colour.match(/[\d.]+/g).map((value) => (value <= 10 ? value / 3294 : (value / 269 + 0.052) ** 2.4));
    return 0.2126 * linear[0] + 0.7152 * linear[1] + 0.0722 * linear[2] + 0.05;
  };
  const behind = (element) => {
    const colour = getComputedStyle(element).backgroundColor;
    return colour.endsWith(", 0)") ? behind(element.parentElement) : colour;
  };
  const hasText = (element) => [...element.childNodes].some((node) => node.nodeType === 3 && node.data.trim());
  const seen = [...document.body.querySelectorAll("*")].filter(
    (element) => hasText(element) && element.checkVisibility() && !element.closest("svg, .controls [aria-disabled=true]"),
  );
  const ratios = seen.map((element) => luminance(getComputedStyle(element).color) / luminance(behind(element)));
  return Math.min(...ratios.map((ratio) => Math.max(ratio, 1 / ratio)));
}

await withChromium(async (open) => {
  /** Whatever the reader does, a page asks for nothing, meets no error, is legible and keeps to the screen's width. */
  async function read(name, options, act) {
    const page = await open(`${name}.html`, options);
    const shows = async (selector, ...expected) => deepEqual(await page.texts(selector), expected, `${name}: ${selector}`);
    await act({ ...page, shows });
    deepEqual([page.requests.length, page.errors], [1, []], name);
    ok((await page.run(() => document.documentElement.scrollWidth)) <= page.width, `${name} is too wide`);
    const contrast = await page.run(lowestContrast);
    ok(contrast >= 4.5 && contrast <= 21, `${name} has text with a contrast of ${contrast}`);
    await page.close();
  }

  await read("path", {}, async ({ press, shows, texts, tap }) => {
    await shows(".shown mark", "id ((0.9).a + (1.1).a)");
    await shows(".here > .line", "Γ ⊢ id ((0.9).a + (1.1).a) : U");
    await press("ArrowRight");
    await shows(".shown", "id ((0.9).a) + id ((1.1).a)");
    await shows(".shown mark", "id ((0.9).a)");
    await shows(".here > .line", "Γ ⊢ id ((0.9).a) : 0");
    await press("End");
    await shows(".shown, .about .type", "2.a", ": 2.U");
    await press("ArrowRight", "ArrowLeft", "Home", "ArrowLeft");
    match((await texts(".status"))[0], /^Step 0 of/);
    const lines = (await texts(".line")).length;
    await tap("button.name[aria-expanded=false]");
    equal((await texts(".line")).length, lines + 1, "a definition's derivation opens");
  });

  await read("path", { dark: true }, async ({ press, run, texts }) => {
    ok(await run(() => getComputedStyle(document.documentElement).backgroundColor.match(/\d+/)[0] < 64));
    await press("Tab", "Tab", "Tab", "Tab", "Enter", "Enter");
    match((await texts(".status"))[0], /^Step 2 of/);
    const focus = () => [document.activeElement.ariaLabel, getComputedStyle(document.activeElement).outlineStyle];
    deepEqual(await run(focus), ["Next", "solid"]);
  });

  await read("program", { ...PHONE, dark: true }, async ({ tap, swipe, shows }) => {
    await tap("nav a", 1);
    await shows("h2, .status", "pred three", "Step 0 of 84");
    await tap(".next");
    await swipe(".shown", -100);
    await swipe(".shown", -100);
    await swipe(".shown", 100);
    await shows(".status", "Step 2 of 84 · by B2");
    await tap(".last");
    await shows(".shown", "two");
  });

  await read("program", { ...PHONE, ...PLAIN }, async ({ texts, shows }) => {
    deepEqual([(await texts(".term")).length, (await texts("mark")).length], [5 + 85, 4 + 84]);
    await shows("button, input");
  });

  await read("proof", {}, async ({ press, shows, texts, tap }) => {
    equal((await texts(".tree .line")).length, 13);
    await press("ArrowRight", "ArrowRight");
    await shows(".shown, .here > .line", ...Array(2).fill("Γ ⊢ λx:U. t x : U → T"));
    await tap(".choice");
    await shows(".choice > code", "Γ, x:U ⊢ t : U → T", "Γ, x:U ⊢ x : U");
    await tap(".quiet");
    equal((await texts(".outline .line")).length, 13);
  });

  await read("graph", {}, async ({ press, shows, tap, texts }) => {
    await shows(".choice .rule", "A2", "E3");
    await press("ArrowDown");
    equal((await texts(".shown mark")).join(""), "1.b");
    await press("ArrowRight");
    await shows(".shown", "(λx:U. x) (𝔹 + b)");
    await press("ArrowLeft", "1");
    await shows(".shown", "(λx:U. x) 𝔹 + (λx:U. x) (1.b)");
    await press("End");
    await shows(".shown, .about .remark", "𝔹 + b", "normal form");
    await tap(".map a", 2);
    await shows(".status", "Term 2 · by E3, after 1 step");
  });

  await read("graph", { ...PHONE, dark: true }, async ({ tap, shows }) => {
    await tap(".choice");
    await tap(".shown i .pickable");
    await shows(".chosen .rule", "E3");
    await tap(".shown i .pickable");
    await shows(".shown", "(λx:U. x) 𝔹 + (λx:U. x) b");
  });

  await read("cut", {}, async ({ press, shows }) => {
    await shows(".choice .to", "to term 1", "beyond this page");
    await press("ArrowDown", "ArrowRight");
    await shows(".status", "Term 0");
  });

  await read("join", {}, async ({ press, shows, tap }) => {
    await tap(".shown", 1);
    await press("ArrowRight");
    await shows(".status b", "Step 0 of 1", "Step 1 of 1");
  });

  for (const options of [PHONE, PLAIN]) {
    await read("history", options, async ({ texts, run }) => {
      equal((await texts(".remark"))[0], `<b>name; ${NOTE}`);
      equal(await run(() => document.images.length), 0);
    });
    await read("figure", options, async ({ texts }) => ok((await texts("td")).includes("≲ ✓ holds")));
  }

  // Were markup ever to get in, the policy would keep it from running or loading.
  const page = await open("path.html");
  const inject = () =>
    new Promise((resolve) => {
      const broken = [];
      addEventListener("securitypolicyviolation", (event) => broken.push(event.effectiveDirective) === 2 && resolve(broken));
      setTimeout(() => resolve(broken), 10_000);
      document.body.insertAdjacentHTML("beforeend", '<img src="x.png" onerror="document.title = 1">');
    });
  deepEqual((await page.run(inject)).sort(), ["img-src", "script-src-attr"]);
});
