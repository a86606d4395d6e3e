// What the server cannot do from afar: modal dialogs, focus, keeping time, and saving a file.
"use strict";

window.portal = {
  async save(name, stream) {
    const link = document.createElement("a");
    link.href = URL.createObjectURL(new Blob([await stream.arrayBuffer()]));
    link.download = name;
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), 60000);
  },

  beat(anchor, listener, milliseconds) {
    const timer = setInterval(() => {
      if (!anchor?.isConnected) {
        clearInterval(timer);
      } else if (!document.hidden && ![...document.querySelectorAll(".curtain")].some(curtain => curtain.checkVisibility())) {
        // The page may have moved on while the call was on its way.
        listener.invokeMethodAsync("BeatAsync").catch(() => {});
      }
    }, milliseconds);
  },
};

(() => {
  const openers = new Map();
  new MutationObserver(() => {
    for (const [dialog, opener] of openers) {
      if (!dialog.isConnected) {
        openers.delete(dialog);
        opener?.focus();
      }
    }
    for (const dialog of document.querySelectorAll("dialog")) {
      if (!openers.has(dialog)) {
        openers.set(dialog, document.activeElement);
        dialog.showModal();
      }
    }
  }).observe(document.body, { childList: true, subtree: true });

  document.addEventListener("click", ({ target }) => {
    if (target.closest("[data-reload]")) {
      location.reload();
    }
    const wanted = target.closest("[data-focus]");
    if (wanted) {
      document.querySelector(wanted.dataset.focus)?.focus();
    }
    if (!target.closest(".account")) {
      document.querySelector(".account")?.removeAttribute("open");
    }
  });

  // After a restart the server no longer knows this page.
  document.getElementById("components-reconnect-modal").addEventListener("components-reconnect-state-changed", ({ detail }) => {
    if (detail.state === "rejected") {
      location.reload();
    }
  });
})();
