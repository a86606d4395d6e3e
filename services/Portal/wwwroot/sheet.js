// A record's form, as a spreadsheet. The server renders each cell's saved value as data-saved, and this file owns the text.
"use strict";

portal.sheet = (root, editor) => {
  if (!root) {
    return;
  }

  // For each cell whose text is not the saved one: what it held when the typing began, and what has been sent since.
  const typing = new Map();
  const isCell = element => element.matches("[data-saved]");
  const cellsIn = scope => [...scope.querySelectorAll("[data-saved]")].filter(cell => cell.checkVisibility());

  function show() {
    for (const cell of typing.keys()) {
      if (!cell.isConnected && !typing.get(cell).waiting) {
        typing.delete(cell);
      }
    }
    for (const cell of root.querySelectorAll("[data-saved]")) {
      if (!typing.has(cell) && cell.value !== cell.dataset.saved) {
        cell.value = cell.dataset.saved;
        if (cell === document.activeElement) {
          cell.select?.();
        }
      }
      cell.toggleAttribute("data-unsaved", typing.has(cell));
      if (!typing.has(cell)) {
        cell.removeAttribute("data-draft");
      }
    }
    root.toggleAttribute("data-unsaved", typing.size > 0);
    keep();
  }

  // What is typed and not yet saved outlasts the page: it is back in its cell after Back, or after a restart of the server.
  const drafts = portal.drafts("sheet " + (root.dataset.name ?? ""));
  const nameOf = cell => `${cell.closest("table")?.ariaLabel}/${cell.ariaLabel}`;

  function keep() {
    if (root.isConnected) {
      drafts.write([...typing].map(([cell, state]) => ({ name: nameOf(cell), text: cell.value, seen: state.first })));
    }
  }

  function restore() {
    const cells = [...root.querySelectorAll("[data-saved]")];
    for (const { name, text, seen } of drafts.read() ?? []) {
      const cell = cells.find(other => nameOf(other) === name);
      if (cell && text !== cell.dataset.saved) {
        Object.assign(begin(cell), { seen, first: seen });
        cell.value = text;
        cell.closest("details")?.setAttribute("open", "");
        cell.toggleAttribute("data-draft", true);
      }
    }
  }

  function begin(cell) {
    if (!typing.has(cell)) {
      typing.set(cell, { seen: cell.dataset.saved, first: cell.dataset.saved, waiting: 0 });
      cell.toggleAttribute("data-unsaved", true);
      root.toggleAttribute("data-unsaved", true);
    }
    return typing.get(cell);
  }

  // Gives true if the value replaces another, so that a dialog is about to ask why.
  function commit(cell, again) {
    const state = typing.get(cell), text = cell.value;
    if (!state || (state.sent === text && (state.waiting || !again))) {
      return false;
    }
    const seen = state.seen;
    Object.assign(state, { sent: text, seen: text, waiting: state.waiting + 1 });
    editor.invokeMethodAsync("EnterAsync", cell.id, text, seen).catch(() => false).then(saved => {
      state.waiting--;
      if (saved && !root.isConnected) {
        drafts.write(drafts.read()?.filter(draft => draft.name !== nameOf(cell) || draft.text !== text));
      }
      if (!state.waiting && saved && cell.value === text) {
        typing.delete(cell);
      } else if (!state.waiting) {
        state.seen = state.first = cell.dataset.saved;
      }
      show();
    });
    return seen !== "" && seen !== text;
  }

  // The nearest cell above (-1) or below (1), past rows that have none in this column.
  function neighbour(cell, step) {
    const place = cell.closest("td"), rows = [...place?.closest("tbody").rows ?? []];
    const column = rows.map(row => row.cells[place.cellIndex]?.querySelector("[data-saved]")).filter(Boolean);
    return column[column.indexOf(cell) + step];
  }

  function beside(cell, step, wanted = () => true) {
    const all = cellsIn(root).filter(other => other === cell || wanted(other));
    return all[all.indexOf(cell) + step];
  }

  // Follows the work: along a balance's row; up through the pressures on one stroke, and back down on the next.
  function onward(cell) {
    const way = cell.dataset.onward, isOpen = other => !other.closest(".key") || other.dataset.saved === "";
    if (way === "column") {
      return neighbour(cell, 1) ?? beside(cell, 1, other => other.closest("table") !== cell.closest("table"));
    }
    if (way !== "up" && way !== "down") {
      return beside(cell, 1, cell.closest(".key") ? undefined : isOpen);
    }
    const next = neighbour(cell, way === "up" ? -1 : 1);
    const isPlanned = other => cellsIn(other.closest("tr"))[0].value !== "";
    return next && isPlanned(next) ? next : beside(cell, 1, other => other.closest("tr") === cell.closest("tr")) ?? beside(cell, 1, other => other.closest("table") !== cell.closest("table"));
  }

  function target(cell, { key, shiftKey }) {
    const whole = !typing.has(cell) || !cell.select;
    switch (key) {
      case "Enter": return shiftKey ? neighbour(cell, -1) ?? beside(cell, -1) : onward(cell);
      case "ArrowDown": return neighbour(cell, 1) ?? beside(cell, 1, other => !cell.closest("tr") || other.closest("tr") !== cell.closest("tr"));
      case "ArrowUp": return neighbour(cell, -1) ?? beside(cell, -1, other => !cell.closest("tr") || other.closest("tr") !== cell.closest("tr"));
      case "ArrowRight": return cell.selectionEnd === cell.value.length || !cell.select ? beside(cell, 1) : null;
      case "ArrowLeft": return (whole ? !cell.selectionStart : cell.selectionEnd === 0) ? beside(cell, -1) : null;
      default: return null;
    }
  }

  function put(cell, text) {
    begin(cell);
    cell.value = text;
  }

  root.addEventListener("keydown", event => {
    const cell = event.target;
    if (!isCell(cell) || event.isComposing || event.altKey) {
      return;
    }
    if (event.key === "Escape" && !typing.get(cell)?.waiting) {
      typing.delete(cell);
      show();
      editor.invokeMethodAsync("Revert", cell.id);
      return;
    }
    const copies = event.key.toLowerCase() === "d" && (event.ctrlKey || event.metaKey) && neighbour(cell, -1)?.value;
    const choice = /^[1-9]$/.test(event.key) && !event.ctrlKey && !event.metaKey && cell.options?.length <= 10 && cell.options[event.key];
    if (copies || choice) {
      put(cell, copies || choice.value);
    } else if (event.key === "Enter" && cell.value === "" && cell.dataset.suggested) {
      put(cell, cell.dataset.suggested);
    }
    const next = copies ? neighbour(cell, 1) : target(cell, choice ? { key: "Enter" } : event);
    if (next !== null) {
      event.preventDefault();
      if (!commit(cell, event.key === "Enter") || cell.closest(".key")) {
        next?.focus();
      }
    }
  });

  root.addEventListener("input", ({ target: cell }) => {
    if (isCell(cell)) {
      begin(cell);
      if (!cell.select) {
        commit(cell, true);
      }
      keep();
    }
  });

  root.addEventListener("focusin", ({ target: cell }) => isCell(cell) && cell.select?.());

  // Going to another window in the middle of a number does not end it.
  root.addEventListener("focusout", ({ target: cell }) => {
    // Nor does Back, which takes the cell away: half a number is kept as a draft, and is no reading.
    if (isCell(cell) && document.activeElement !== cell && drafts.isHere()) {
      commit(cell, false);
    }
  });

  root.addEventListener("paste", event => {
    const cell = document.activeElement, text = event.clipboardData.getData("text/plain");
    if (isCell(cell) && /[\t\n]/.test(text)) {
      event.preventDefault();
      typing.delete(cell);
      root.setAttribute("aria-busy", "true");
      editor.invokeMethodAsync("PasteAsync", cell.id, text.slice(0, 400000)).finally(() => {
        root.removeAttribute("aria-busy");
        show();
      });
    }
  });

  new MutationObserver(show).observe(root, { subtree: true, childList: true, attributeFilter: ["data-saved"] });
  restore();
  show();
  const carried = portal.sheet.carried;
  portal.sheet.carried = null;
  (root.querySelector("[data-draft]") ?? cellsIn(root).find(cell => nameOf(cell) === carried))?.focus();
  root.addEventListener("sheet-leaving", ({ target: cell }) => portal.sheet.carried = isCell(cell) ? nameOf(cell) : null);
  root.toggleAttribute("data-ready", true);
};

addEventListener("beforeunload", event => document.querySelector(".sheet[data-unsaved]") && event.preventDefault());

// Nothing is signed, and no part of the page is swapped, while a cell shows something that is not in the record.
addEventListener("click", event => {
  const unsaved = event.target.closest("[data-needs-saved]") && document.querySelector(".sheet [data-unsaved]:is([aria-invalid], [data-draft])");
  if (unsaved) {
    event.preventDefault();
    event.stopImmediatePropagation();
    unsaved.focus();
  }
}, true);

addEventListener("click", ({ target }) => {
  const cell = document.getElementById(target.closest("[data-cell]")?.dataset.cell);
  cell?.closest("details")?.setAttribute("open", "");
  cell?.focus();
});

// Alt+PageDown and Alt+PageUp lead to a batch's next and previous record, and to the same cell there, once all is saved.
addEventListener("keydown", async event => {
  const link = event.altKey && !document.querySelector("dialog") && document.querySelector(`a[data-key="${CSS.escape(event.key)}"]`);
  if (!link) {
    return;
  }
  event.preventDefault();
  const cell = document.activeElement;
  cell.dispatchEvent(new Event("sheet-leaving", { bubbles: true }));
  cell.blur();
  while (link.isConnected && document.querySelector(".sheet[data-unsaved]")) {
    const held = document.querySelector(".sheet [data-unsaved]:is([aria-invalid], [data-draft])");
    if (held || document.querySelector("dialog")) {
      held?.focus();
      return;
    }
    await new Promise(resolve => setTimeout(resolve, 30));
  }
  link.click();
});
