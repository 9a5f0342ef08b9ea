
// The three steppers. Each reads its plain list, and returns what the keys and the buttons do.

const TOLD = [...document.getElementById("told").content.children];
const JUDGEMENTS = [...document.getElementById("judgements").content.children];
const SCHEMAS = new Map([...document.querySelectorAll("footer dt")].map((name) => [name.textContent, name.nextSibling]));

// A term of more characters is set smaller.
const LONG = 240;

function schema(rule) {
  return SCHEMAS.has(rule) && make("span", "schema", copy(SCHEMAS.get(rule).firstChild));
}

/** The term of a row, with its type and its remarks. */
function showTerm(stage, row, term) {
  const part = (name) => copy(row.querySelector(name));
  stage.subject.replaceChildren(term);
  stage.subject.classList.toggle("long", term.textContent.length > LONG);
  stage.about.replaceChildren(...[".type", ".gap", ".remark", ".gain"].map(part).filter(Boolean));
  reveal(stage.subject, term.querySelector("mark"));
  const { proof, way, next } = row.dataset;
  if (proof) stage.derive(() => derivation(JUDGEMENTS, Number(proof), numbers(way), next && "The redex"));
  else stage.derive(row.querySelector(".type") && (() => make("p", "limit", "This page has no room for this derivation.")));
}

/** Steps through `count` things in a row, with a slider. */
function linear(stage, count, show) {
  const slider = Object.assign(make("input"), { type: "range", min: 0, max: count - 1, value: 0, hidden: count < 2 });
  let here = -1;
  const go = (index) => {
    if (index < 0 || index >= count || index === here) return;
    slider.value = here = index;
    stage.ends(here === 0, here === count - 1);
    show(here);
    slider.setAttribute("aria-valuetext", stage.status.textContent);
  };
  slider.setAttribute("aria-label", "Position");
  slider.addEventListener("input", () => go(Number(slider.value)));
  stage.bar.after(slider);
  return { go, first: () => go(0), back: () => go(here - 1), next: () => go(here + 1), last: () => go(count - 1) };
}

function pathStepper(stage, rows) {
  const [number, rules] = [0, 1].map((cell) => (row) => row.querySelectorAll(":scope > b")[cell].textContent);
  const moves = linear(stage, rows.length, (index) => {
    const row = rows[index];
    stage.say(`Step ${number(row)} of ${number(rows.at(-1))}`, index > 0 && `by ${rules(row)}`);
    stage.current(row);
    showTerm(stage, row, copy(row.querySelector(".term")));
    const { next, told } = row.dataset;
    const all = next && !rows[index + 1].querySelector(".gap") && rules(rows[index + 1]);
    const passing = all && all !== next && make("span", "to", `with what passes: ${all}`);
    const step = next && button("choice chosen", moves.next, make("span", "rule", next), copy(TOLD[told]), schema(next), passing);
    stage.offer(next ? "Next" : "", step ? [step] : []);
  });
  return moves;
}

function proofStepper(stage, judgements) {
  const above = new Map();
  judgements.forEach((judgement, at) => premisesOf(judgement).forEach((next, index) => above.set(next, [at, index])));
  const rule = (at) => judgements[at].querySelector(":scope > b").textContent;
  const text = (at) => copy(judgements[at].querySelector("div > code"));
  const moves = linear(stage, judgements.length, (at) => {
    const [way, { dataset }] = [[], judgements[at]];
    for (let link = above.get(at); link; link = above.get(link[0])) way.push(link[1]);
    stage.say(`Judgement ${at + 1} of ${judgements.length}`, `by ${rule(at)}`);
    stage.current(judgements[at]);
    stage.subject.replaceChildren(text(at));
    stage.about.replaceChildren(
      make("div", "reason", make("span", "rule", rule(at)), schema(rule(at)), copy(judgements[at].querySelector(".side"))),
      "failed" in dataset ? make("span", "remark bad", "This rule fails here.") : "",
      "cut" in dataset ? make("span", "gap", "Its premises are left out.") : "",
    );
    const premises = premisesOf(judgements[at]);
    stage.offer(
      premises.length ? "Premises" : "",
      premises.map((next) => button("choice", () => moves.go(next), make("span", "rule", rule(next)), text(next))),
    );
    stage.derive(() => derivation(judgements, 0, [...way].reverse(), "This judgement"));
  });
  return moves;
}

/** A copy of a term, cut wherever a redex starts or ends. Each piece knows the redexes that it is in. */
function cutAtRedexes(source, extents) {
  const term = copy(source);
  const cuts = [...new Set(extents.flat())].sort((a, b) => a - b);
  const covers = (ends, offset) => ends.filter((end) => end <= offset).length % 2 === 1;
  const walker = document.createTreeWalker(term, NodeFilter.SHOW_TEXT);
  const [texts, pieces] = [[], []];
  let [offset, cut] = [0, 0];
  while (walker.nextNode()) {
    const text = walker.currentNode;
    while (cuts[cut] <= offset) cut += 1;
    if (cuts[cut] < offset + text.length) text.splitText(cuts[cut] - offset);
    texts.push([text, offset]);
    offset += text.length;
  }
  for (const [text, start] of texts) {
    const inside = extents.flatMap((ends, index) => (covers(ends, start) ? [index] : []));
    if (!inside.length) continue;
    const element = make("span", "pickable");
    text.replaceWith(element);
    element.append(text);
    pieces.push({ element, text, inside });
  }
  return { term, pieces };
}

function graphStepper(stage, rows, map) {
  const target = (link) => (link.hasAttribute("href") ? Number(link.getAttribute("href").split("-")[1]) : null);
  const links = (at) => [...rows[at].querySelectorAll(".edges a")];
  const ruleOf = (link) => link.textContent.split(" ")[0];
  // The terms passed, each with the rule that led to it and the redex that is chosen in it.
  let trail = [];
  let [pieces, buttons] = [[], []];
  const here = () => trail.at(-1);
  const visit = (at, rule) => {
    const onward = links(at).findIndex((link) => target(link) !== null);
    trail.push({ at, rule, chosen: Math.max(onward, 0) });
  };

  function advance(index) {
    const link = links(here().at)[index];
    if (!link || target(link) === null) return false;
    here().chosen = index;
    visit(target(link), ruleOf(link));
    return true;
  }

  function choose(index) {
    if (!buttons[index]) return;
    here().chosen = index;
    buttons.forEach((each, other) => each.classList.toggle("chosen", other === index));
    for (const { element, text, inside } of pieces) {
      const marked = inside.includes(index);
      if (marked !== (text.parentNode !== element)) element.replaceChildren(marked ? make("mark", "", text) : text);
    }
    const to = target(links(here().at)[index]);
    stage.ends(trail.length === 1, to === null);
    reveal(stage.subject, stage.subject.querySelector("mark"));
    map?.querySelectorAll("path").forEach((edge) => edge.classList.toggle("chosen", edge.dataset.edge === `${here().at} ${to}`));
  }

  function show() {
    const { at, rule, chosen } = here();
    const extents = links(at).map((link) => numbers(link.dataset.at));
    const cut = cutAtRedexes(rows[at].querySelector(".term"), extents);
    const length = (index) => extents[index].reduce((sum, end, place) => sum + (place % 2 ? end : -end), 0);
    pieces = cut.pieces;
    // A touch chooses the smallest redex there, and a second one takes it.
    for (const { element, inside } of pieces) {
      element.addEventListener("click", () => {
        const least = inside.reduce((best, index) => (length(index) < length(best) ? index : best));
        const isChosen = inside.includes(here().chosen) && length(here().chosen) === length(least);
        isChosen ? take(here().chosen) : choose(least);
      });
    }
    buttons = links(at).map((link, index) => {
      const [name, to] = [ruleOf(link), target(link)];
      const where = make("span", "to", to === null ? "beyond this page" : `to term ${to}`);
      const choice = button("choice", () => (to === null ? choose(index) : take(index)));
      choice.append(make("span", "rule", name), copy(TOLD[link.dataset.told]), schema(name), where);
      choice.setAttribute("aria-disabled", to === null);
      ["focus", "mousemove"].forEach((event) => choice.addEventListener(event, () => here().chosen !== index && choose(index)));
      return choice;
    });
    const steps = trail.length - 1;
    stage.say(`Term ${at}`, rule && `by ${rule}, after ${steps} ${steps === 1 ? "step" : "steps"}`);
    stage.current(rows[at]);
    stage.ends(steps === 0, true);
    showTerm(stage, rows[at], cut.term);
    stage.offer(buttons.length ? "Pick a redex" : "", buttons);
    const passed = new Set(trail.slice(1).map((step, index) => `${trail[index].at} ${step.at}`));
    map?.querySelectorAll("path").forEach((edge) => edge.setAttribute("class", passed.has(edge.dataset.edge) ? "passed" : ""));
    map?.querySelectorAll("a").forEach((link) => link.setAttribute("aria-current", target(link) === at));
    choose(chosen);
  }

  function take(index) {
    if (advance(index)) show();
  }

  /** Walks a shortest path from the start to the first term that is `wanted`, if the page has one. */
  function route(wanted, from = 0) {
    const reached = new Map([[from, null]]);
    for (const at of reached.keys()) {
      if (wanted(at)) {
        const way = [];
        for (let link = reached.get(at); link; link = reached.get(link[0])) way.push(link[1]);
        return way.reverse();
      }
      links(at).forEach((link, index) => target(link) === null || reached.has(target(link)) || reached.set(target(link), [at, index]));
    }
    return null;
  }

  function go(wanted) {
    const way = route((at) => at === wanted);
    trail = [];
    visit(way ? 0 : wanted);
    way?.forEach(advance);
    show();
  }

  function move(by) {
    const index = (here().chosen + by + buttons.length) % buttons.length;
    if (buttons.includes(document.activeElement)) buttons[index].focus({ preventScroll: true });
    choose(index);
    reveal(stage.choices, buttons[index]);
  }

  return {
    go,
    take,
    first: () => go(0),
    next: () => take(here().chosen),
    back: () => trail.length > 1 && (trail.pop(), show()),
    last() {
      const way = route((at) => links(at).length === 0, here().at);
      way?.forEach(advance);
      way ? show() : stage.say(`Term ${here().at}`, "no normal form on this page is reached from here");
    },
    up: () => move(-1),
    down: () => move(1),
    hasChoice: () => buttons.length > 1,
  };
}
