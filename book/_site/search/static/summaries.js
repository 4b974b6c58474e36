// Under each search result, a whole paragraph, display or box with its mathematics typeset.
// Sphinx's own summary is a cut of the raw text, in which a formula is LaTeX.
Search.makeSearchSummary = (html, keywords, anchor) => {
  const page = new DOMParser().parseFromString(html, "text/html");
  const place = page.getElementById(anchor.slice(1)) ?? page.querySelector("article");
  const passages = place.matches("div.math, div.admonition")
    ? [place]
    : [...place.querySelectorAll("p:not(.admonition-title), .cell_output div.math")];
  const mentions = (passage) =>
    [...keywords].some((word) => passage.textContent.toLowerCase().includes(word));
  // An anchor names the very place, so its first passage is the one to show.
  const chosen = (anchor ? null : passages.find(mentions)) ?? passages[0];

  const summary = document.createElement("p");
  summary.className = "context";
  if (!chosen) return summary;
  chosen.querySelectorAll(".headerlink").forEach((link) => link.remove());
  // Links are dropped, since they are relative to the other page.
  chosen.querySelectorAll("a").forEach((link) => link.replaceWith(...link.childNodes));
  summary.append(...(chosen.matches("div.math") ? [chosen] : chosen.childNodes));
  MathJax.startup.promise.then(() => MathJax.typesetPromise([summary]));
  return summary;
};
