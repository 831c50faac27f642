// This runs first in the result's frame, which the page cannot look into. It keeps the scroll
// positions, lets the keyboard in, and hands links to the page, as the sandbox opens no tabs.
"use strict"; // so that the result's scripts cannot reach these functions as their callers
{
  document.currentScript?.remove();

  // The result's own scripts run later and cannot get at this channel, so they cannot fake a click.
  const { port1, port2 } = new MessageChannel();
  const tell = port1.postMessage.bind(port1);
  parent.postMessage(null, "*", [port2]);

  /** @type {(event: MouseEvent) => void} */
  const follow = (event) => {
    if (!event.isTrusted || event.defaultPrevented || event.button > 1) return;
    const clicked = event.composedPath().filter((e) => e instanceof Element).find((e) => e.matches(":any-link"));
    if (!clicked) return;
    const written = clicked.getAttribute("href") ?? clicked.getAttribute("xlink:href") ?? "";
    const link = URL.parse(written, document.baseURI)?.href ?? "";
    const isInThisPage = link.startsWith(`${location.href.split("#")[0]}#`);
    if (isInThisPage || link.startsWith("javascript:")) return;
    event.preventDefault();
    tell({ link });
  };
  addEventListener("click", follow);
  addEventListener("auxclick", follow);

  /** The left and top of each element that has been scrolled, by its selector. @type {Record<string, number[]>} */
  const positions = JSON.parse(window.name || "{}");
  window.name = "";

  /** Counts only elements of one kind, so that a new heading does not lose the place. @type {(e: Element) => string} */
  const selectorOf = (element) => {
    if (element.id) return `#${CSS.escape(element.id)}`;
    if (!element.parentElement) return ":root";
    const alike = [...element.parentElement.children].filter((e) => e.localName === element.localName);
    const step = `${CSS.escape(element.localName)}:nth-of-type(${alike.indexOf(element) + 1})`;
    return `${selectorOf(element.parentElement)} > ${step}`;
  };

  /** Where restore has left each element. @type {Map<Element, string>} */
  const restored = new Map();
  const restore = () => {
    for (const [selector, [left, top]] of Object.entries(positions)) {
      const element = document.querySelector(selector);
      if (!element) continue;
      element.scrollTo({ left, top, behavior: "instant" });
      restored.set(element, [element.scrollLeft, element.scrollTop].join());
    }
  };

  addEventListener("scroll", ({ target }) => {
    const element = target instanceof Element ? target : document.scrollingElement;
    if (!element) return;
    const position = [element.scrollLeft, element.scrollTop];
    // A page that is too short for now does not make the position forgotten.
    if (position.join() === restored.get(element)) return;
    restored.delete(element);
    positions[selectorOf(element)] = position;
    tell({ scroll: JSON.stringify(positions) });
  }, { capture: true });

  addEventListener("DOMContentLoaded", () => {
    document.documentElement.tabIndex = 0; // Tab skips a frame in which nothing takes the focus
    restore();
  });
  addEventListener("load", restore); // pictures may have made the page longer
  if (innerWidth === 0) addEventListener("resize", restore, { once: true }); // a frame may load before it has a size
}
