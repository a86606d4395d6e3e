// What a person has typed and not yet sent. It is kept in the tab's own storage, for that person and that page.
"use strict";

portal.drafts = name => {
  const path = location.pathname;
  const key = `${document.querySelector(".account strong")?.textContent} ${path} ${name}`;
  return {
    isHere: () => location.pathname === path,
    read: () => JSON.parse(sessionStorage.getItem(key)),
    write: value => value?.length === 0 || !value ? sessionStorage.removeItem(key) : sessionStorage.setItem(key, JSON.stringify(value)),
  };
};

// A server that has restarted no longer knows the page, which is then loaded again. A dialog with a form that was open
// is opened again by the same button, and gets back what was typed in it, but for passwords.
(() => {
  const fieldsOf = dialog => [...dialog.querySelectorAll("input:not([type=password], [type=file], [type=hidden]), select, textarea")];
  const labelOf = field => field.ariaLabel ?? (field.labels[0]?.querySelector(".label") ?? field.labels[0])?.textContent.trim();
  const isTick = field => field.matches("[type=checkbox], [type=radio]");
  const buttons = () => [...document.querySelectorAll("main button[type=button]")].filter(button => !button.closest("dialog"));
  const nameOf = button => `${button.ariaLabel ?? button.textContent.trim()}/${button.closest("tr, li")?.textContent ?? ""}`;
  let opener = null, isLost = false, waiting;

  // Only a button that has just been pressed can be what opens a dialog: a key may open one too.
  addEventListener("click", ({ target }) => {
    if (!target.closest("dialog, .curtain")) {
      opener = buttons().includes(target.closest("button")) ? nameOf(target.closest("button")) : null;
    }
  }, true);
  addEventListener("focusin", ({ target }) => opener = target.matches("[data-saved]") ? null : opener);

  document.getElementById("components-reconnect-modal")
    .addEventListener("components-reconnect-state-changed", ({ detail }) => isLost = detail.state !== "hide");

  addEventListener("pagehide", () => {
    const dialog = document.querySelector("dialog[open]:has(form)");
    if (isLost && dialog) {
      const fields = fieldsOf(dialog).map(field => ({ label: labelOf(field), value: isTick(field) ? field.checked : field.value }));
      portal.drafts("dialog").write({ title: dialog.ariaLabel, opener, fields });
    }
  });

  function refill(dialog) {
    const fields = fieldsOf(dialog);
    for (const { label, value } of waiting.fields) {
      const at = fields.findIndex(field => labelOf(field) === label), [field] = at < 0 ? [] : fields.splice(at, 1);
      const property = field && isTick(field) ? "checked" : "value";
      if (field && field[property] !== value) {
        field[property] = value;
        ["input", "change"].forEach(type => field.dispatchEvent(new Event(type, { bubbles: true })));
      }
    }
  }

  const watcher = new MutationObserver(() => {
    if (!document.querySelector(".account strong")) {
      return;
    }
    if (waiting === undefined) {
      const store = portal.drafts("dialog");
      waiting = store.read() && { ...store.read(), isHere: store.isHere };
      store.write(null);
    }
    const dialog = document.querySelector("dialog:has(form)");
    if (!waiting?.isHere() || dialog) {
      if (waiting?.isHere() && dialog.ariaLabel === waiting.title) {
        refill(dialog);
      }
      watcher.disconnect();
      return;
    }
    const found = buttons().filter(button => nameOf(button) === waiting.opener);
    if (found.length === 1) {
      waiting.opener = null;
      // The page's own scripts and handlers are attached once it has been drawn.
      setTimeout(() => found[0].click(), 200);
    }
  });
  watcher.observe(document.body, { childList: true, subtree: true });
})();
