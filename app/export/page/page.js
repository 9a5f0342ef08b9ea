
// Puts a stage over each plain list, and passes keys and touches to it.

const STEPPERS = {
  path: { start: pathStepper, all: "All steps", last: "Last step", keys: "← → step, and Home and End go to the ends." },
  proof: { start: proofStepper, all: "All judgements", last: "Last judgement", keys: "← → go through the judgements." },
  graph: {
    start: graphStepper,
    all: "All terms",
    last: "To a normal form",
    keys: "↑ ↓ choose a redex, → takes it, and ← goes back.",
  },
};
// How far a finger moves to step, in pixels.
const SWIPE = 48;
const movesOf = new Map();
let touched = null;

function fold(title, ...children) {
  return make("details", "", make("summary", "", title), ...children);
}

function setStage(walk) {
  const kind = STEPPERS[walk.dataset.kind];
  const [list, map] = [walk.querySelector("ol"), walk.querySelector(".map")];
  const rows = [...list.children];
  const control = (move, name, text) => {
    const element = button(move, () => moves[move](), text);
    element.setAttribute("aria-label", (element.title = name));
    return element;
  };
  const backward = [control("first", "Start", "«"), control("back", "Back", "‹ Back")];
  const forward = [control("next", "Next", "Next ›"), control("last", kind.last, "»")];
  const [heading, shown] = [make("div", "label"), make("div")];
  const derivations = fold("Derivation", shown);
  let [draw, current] = [null, null];
  const redraw = () => {
    shown.replaceChildren(derivations.open && draw ? draw() : "");
    shown.firstChild?.lay?.();
  };
  const stage = {
    status: make("div", "status"),
    subject: make("div", "shown"),
    about: make("div", "about"),
    choices: make("div", "choices"),
    say: (place, how) => stage.status.replaceChildren(make("b", "", place), how ? ` · ${how}` : ""),
    // A disabled button would drop the keyboard's focus.
    ends(isFirst, isLast) {
      backward.forEach((each) => each.setAttribute("aria-disabled", isFirst));
      forward.forEach((each) => each.setAttribute("aria-disabled", isLast));
    },
    offer(title, buttons) {
      const hadFocus = stage.choices.contains(document.activeElement);
      heading.textContent = title;
      stage.choices.replaceChildren(...buttons);
      if (hadFocus) (buttons.find((each) => each.ariaDisabled !== "true") ?? backward[1]).focus({ preventScroll: true });
    },
    derive(wanted) {
      derivations.hidden = !(draw = wanted);
      redraw();
    },
    current(row) {
      current?.removeAttribute("aria-current");
      (current = row).setAttribute("aria-current", "step");
    },
  };
  stage.bar = make("div", "bar", stage.status, make("div", "controls", ...backward, ...forward));
  stage.status.setAttribute("role", "status");
  derivations.open = true;
  derivations.addEventListener("toggle", redraw);
  const body = make("div", "body", make("div", "", stage.subject, stage.about, heading, stage.choices));
  if (map) body.append(make("div", "chart", map));
  const card = make("div", "stage", stage.bar, body, make("p", "keys", kind.keys));
  const all = fold(kind.all, list);
  all.className = "all";
  walk.append(card, derivations, all);
  const moves = kind.start(stage, rows, map);
  moves.first();
  movesOf.set(walk, moves);

  // A row of the list, a link in it or a node of the map goes on stage.
  walk.addEventListener("click", (event) => {
    const link = event.target.closest("a[href]");
    const row = link ? document.getElementById(link.getAttribute("href").slice(1)) : event.target.closest("ol > li");
    if (!row || !getSelection().isCollapsed) return;
    event.preventDefault();
    moves.go(rows.indexOf(row));
    card.scrollIntoView({ block: "nearest" });
  });
  let from = null;
  stage.subject.addEventListener("touchstart", ({ touches }) => (from = touches.length === 1 && touches[0]), { passive: true });
  stage.subject.addEventListener("touchend", ({ changedTouches: [to] }) => {
    const [across, down] = from ? [to.clientX - from.clientX, to.clientY - from.clientY] : [0, 0];
    if (Math.abs(across) > Math.max(SWIPE, 2 * Math.abs(down))) across < 0 ? moves.next() : moves.back();
  });
  ["pointerdown", "focusin"].forEach((event) => walk.addEventListener(event, () => (touched = walk)));
}

/** The stepper that the keys are for: the one last used while it is in sight, else the first in sight. */
function keyed() {
  const walks = [...movesOf.keys()].filter((walk) => walk.offsetParent);
  const inSight = walks.filter((walk) => {
    const { top, bottom } = walk.getBoundingClientRect();
    return bottom > 0 && top < innerHeight;
  });
  return inSight.includes(touched) ? touched : (inSight[0] ?? walks[0]);
}

document.addEventListener("keydown", (event) => {
  const moves = movesOf.get(keyed());
  // A slider, and a box that scrolls sideways, have a use of their own for these keys.
  const { target } = event;
  const scrolls = target.matches(".tree, .outline, .table") && target.scrollWidth > target.clientWidth;
  if (!moves || scrolls || target.matches("input") || event.ctrlKey || event.altKey || event.metaKey) return;
  const keys = { ArrowLeft: moves.back, ArrowRight: moves.next, Home: moves.first, End: moves.last };
  if (moves.hasChoice?.()) Object.assign(keys, { ArrowUp: moves.up, ArrowDown: moves.down });
  const action = moves.take && /^[1-9]$/.test(event.key) ? () => moves.take(event.key - 1) : keys[event.key];
  if (!action) return;
  event.preventDefault();
  action();
});

/** Shows the term that the address names, and sets its stages when it is first seen. */
function showPart() {
  const parts = [...document.querySelectorAll("article")];
  const wanted = document.getElementById(location.hash.slice(1))?.closest("article") ?? parts[0];
  parts.forEach((part) => (part.hidden = part !== wanted));
  document.querySelectorAll("nav a").forEach((link) => link.setAttribute("aria-current", link.hash === `#${wanted.id}`));
  wanted.querySelectorAll(".walk").forEach((walk) => movesOf.has(walk) || setStage(walk));
}

document.body.classList.add("stepping");
showPart();
addEventListener("hashchange", showPart);
addEventListener("beforeprint", () => document.querySelectorAll(".all, .context").forEach((list) => (list.open = true)));
