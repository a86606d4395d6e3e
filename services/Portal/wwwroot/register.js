// Copying a key or an address, and keeping a timeline's present step in sight.
"use strict";

// The clipboard's own API is missing over plain HTTP, as on a lab's closed network.
document.addEventListener("click", ({ target }) => {
  const button = target.closest("[data-copy]");
  if (button) {
    getSelection().selectAllChildren(button.parentElement.querySelector("code"));
    button.toggleAttribute("data-copied", document.execCommand("copy"));
  }
});

window.portal.centre = list => {
  const step = list?.querySelector("[aria-current]");
  if (step) {
    list.scrollTop = step.offsetTop - (list.clientHeight - step.offsetHeight) / 2;
  }
};
