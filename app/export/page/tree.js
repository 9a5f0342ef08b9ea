// Elements, and a derivation that opens and closes. Text reaches the page only as copies of nodes.

function make(tag, className, ...children) {
  const element = document.createElement(tag);
  if (className) element.className = className;
  element.append(...children.filter(Boolean));
  return element;
}

function button(className, action, ...children) {
  const element = make("button", className, ...children);
  element.type = "button";
  element.addEventListener("click", action);
  return element;
}

const copy = (node) => node?.cloneNode(true);
const numbers = (text) => (text ? text.split(" ").map(Number) : []);
const premisesOf = (judgement) => numbers(judgement.dataset.from);

// A browser lays out only so many levels, so a longer way is shown from this far below its end.
const LEVELS = 24;
// More judgements than this are no picture.
const DRAWN = 60;
// A tree that is too wide is scaled down, as far as this.
const SMALLEST = 0.75;
// The reader's choice of "tree" or "outline", for the whole page. Until then it is a tree where that fits.
let chosenShape = null;

/** The derivation of `judgements[root]`, open along `way`, whose end is marked if there is a `label`. */
function derivation(judgements, root, way, label) {
  const skipped = Math.max(0, way.length - LEVELS);
  const start = way.slice(0, skipped).reduce((at, premise) => premisesOf(judgements[at])[premise], root);
  let room = 0;

  function node(at, rest, opensAll) {
    const source = judgements[at];
    const premises = premisesOf(source);
    const rule = make("span", "rule", source.querySelector(":scope > b").textContent);
    const side = copy(source.querySelector(".side"));
    const item = make("li", "", make("div", "line", copy(source.querySelector("div > code"))));
    const list = make("ul");
    const open = (wanted) => {
      if (wanted && !list.firstChild) {
        premises.forEach((next, index) => list.append(node(next, rest?.[0] === index ? rest.slice(1) : null, opensAll)));
      }
      list.hidden = !wanted;
      name.setAttribute("aria-expanded", wanted);
    };
    const name = premises.length ? button("name", () => open(list.hidden), rule) : make("span", "name", rule);
    item.prepend(make("span", "by", name));
    if (side) (view.className === "tree" ? item.firstChild : item.lastChild).append(" ", side);
    item.classList.toggle("failed", "failed" in source.dataset);
    if (label && rest?.length === 0) {
      item.classList.add("here");
      item.querySelector(".line").title = label;
    }
    room -= 1;
    if (premises.length) {
      name.setAttribute("aria-label", `Premises of ${rule.textContent}`);
      item.append(list);
      open(rest !== null || (opensAll && room > premises.length && !("named" in source.dataset)));
    }
    return item;
  }

  const top = make("ul");
  const view = make("div", "", top);
  const switcher = button("quiet", () => lay((chosenShape = view.className === "tree" ? "outline" : "tree")));
  const legend = make("span", "limit", "… and ⋮ stand for parts that are not shown.");
  const element = make("div", "derivation", view, switcher, legend);
  if (skipped) element.prepend(make("p", "limit", `The first ${skipped} levels are out of sight.`));
  view.tabIndex = 0;

  function lay(shape) {
    room = shape === "tree" ? DRAWN : DRAWN / 4;
    view.className = shape;
    top.replaceChildren(node(start, way.slice(skipped), true));
    top.style.zoom = 1;
    const share = 1 - (view.scrollWidth - view.clientWidth + 24) / top.offsetWidth;
    if (shape === "tree" && view.scrollWidth > view.clientWidth) top.style.zoom = Math.max(share, SMALLEST);
    legend.hidden = !/[…⋮]/.test(top.textContent);
    switcher.textContent = shape === "tree" ? "Show as an outline" : "Show as a tree";
    reveal(view, view.querySelector(".here > .line") ?? view.querySelector(".line"));
  }

  // It can be measured only once it is on the page.
  element.lay = () => {
    lay(chosenShape ?? "tree");
    if (!chosenShape && (room <= 0 || view.scrollWidth > view.clientWidth)) lay("outline");
  };
  return element;
}

/** Scrolls `box`, and never the page, until `target` is in sight. */
function reveal(box, target) {
  if (!target) return;
  const [outer, inner] = [box.getBoundingClientRect(), target.getBoundingClientRect()];
  if (inner.top < outer.top || inner.bottom > outer.bottom) box.scrollTop += inner.top - outer.top - outer.height / 4;
  if (inner.left < outer.left || inner.right > outer.right) box.scrollLeft += inner.left - outer.left - outer.width / 5;
}
