"use strict";
const [controls, search, verdict, count] = ["controls", "search", "verdict", "count"].map((id) => document.getElementById(id));
const claims = [...document.querySelectorAll("article")];

function filter() {
  const words = search.value.toLowerCase().split(/\s+/).filter(Boolean);
  for (const claim of claims) {
    const text = claim.textContent.toLowerCase();
    claim.hidden = !((!verdict.value || claim.dataset.verdict === verdict.value) && words.every((word) => text.includes(word)));
  }
  for (const holder of document.querySelectorAll(".holds-claims")) holder.hidden = !holder.querySelector("article:not([hidden])");
  for (const extra of document.querySelectorAll(".figures, .overview")) extra.hidden = Boolean(words.length || verdict.value);
  count.textContent = `${claims.filter((claim) => !claim.hidden).length} of ${claims.length} claims`;
}

// A link may lead to something that the filter hides.
function reveal() {
  const target = document.querySelector(":target");
  if (target && target.closest("[hidden]")) {
    controls.reset();
    filter();
    target.scrollIntoView();
  }
}

controls.hidden = false;
controls.addEventListener("input", filter);
controls.addEventListener("submit", (event) => event.preventDefault());
window.addEventListener("hashchange", reveal);
filter();
