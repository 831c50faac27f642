// This runs first in the result's frame, which the page cannot look into. It reports the
// frame's scroll position, and goes to the one that the page has given as the frame's name.
{
  document.currentScript?.remove();
  const [left, top] = window.name.split(",").map(Number);
  window.name = "";
  const restore = () => {
    if (left || top) scrollTo({ left, top, behavior: "instant" });
  };
  addEventListener("DOMContentLoaded", restore);
  addEventListener("load", () => {
    restore(); // pictures may have made the page longer
    const restored = [scrollX, scrollY].join();
    let hasMoved = false;
    addEventListener("scroll", () => {
      // A page that is too short for now does not make the position forgotten.
      hasMoved ||= [scrollX, scrollY].join() !== restored;
      if (hasMoved) parent.postMessage([scrollX, scrollY], "*");
    });
  });
}
