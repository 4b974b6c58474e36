// Typesets the document, and shrinks each display or table that is wider than its box.
// Lists whatever is still cut off, failed to typeset, or links to nothing.
async () => {
  const SMALLEST = 0.65; // any smaller could not be read
  const MARGIN = 0.98; // glyphs do not shrink in exact proportion
  await MathJax.startup.promise;
  await document.fonts.ready;
  document.querySelectorAll("mjx-assistive-mml").forEach((copy) => copy.remove());

  const boxes = [...document.querySelectorAll("div.math, .pst-scrollable-table-container, pre")];
  const tooWide = (box) => box.scrollWidth > box.clientWidth + 1;
  for (const box of boxes.filter(tooWide)) {
    box.style.zoom = Math.max(SMALLEST, (MARGIN * box.clientWidth) / box.scrollWidth);
  }

  const edge = document.body.getBoundingClientRect().right + 1;
  const inFlow = [...document.querySelectorAll("mjx-math, table, img, code, dt")];
  const leadsNowhere = (link) => !document.getElementById(link.hash.slice(1));
  const faults = [
    ...boxes.filter(tooWide),
    ...inFlow.filter((element) => element.getBoundingClientRect().right > edge),
    ...document.querySelectorAll("mjx-merror, .math:not(:has(mjx-container))"),
    ...[...document.querySelectorAll("a[href^='#']")].filter(leadsNowhere),
  ];
  const place = (element) => element.closest("section").querySelector("[id]").id;
  return faults.map((element) => `${element.tagName} in ${place(element)}`);
}
