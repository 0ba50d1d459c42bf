// Shows a tab-separated textarea as a grid of cells. The textarea stays the form's field.
(() => {
  "use strict";

  const LEAST_ROWS = 8;
  // Beyond this a browser handles the plain text better than the cells.
  const MOST_ROWS = 2000;
  const LOOKS_NUMERIC = /^\s*([-+−]?[\d.,\s]*\d[.,]?(e[-+]?\d+)?|[-–—])?\s*$/i;

  const make = (tag, properties = {}) => Object.assign(document.createElement(tag), properties);
  const cross = (word, tabIndex) => make("button", { type: "button", textContent: "×", title: word, ariaLabel: word, tabIndex });

  function toRows(text) {
    const lines = text.replace(/[\r\n]+$/, "").split(/\r\n?|\n/);
    return lines.map((line) => line.split(text.includes("\t") ? "\t" : ";"));
  }

  function enhance(textarea) {
    const columns = JSON.parse(textarea.dataset.columns);
    const stored = toRows(textarea.value);
    if (stored.length > MOST_ROWS || stored.some((row) => row.length > columns.length)) return;
    const table = make("table");
    const note = make("p", { className: "points-note", role: "status" });
    const body = table.createTBody();
    const cellsOf = (row) => [...row.querySelectorAll("input")];
    const placeOf = (input) => [input.closest("tr").sectionRowIndex, input.parentNode.cellIndex - 1];

    function cellAt(row, column) {
      while (body.rows.length <= row) addRow();
      return cellsOf(body.rows[row])[column];
    }

    function addRow() {
      const row = body.insertRow();
      row.append(make("th", { scope: "row" }));
      columns.forEach(() => row.insertCell().append(make("input", { type: "text", inputMode: "decimal", autocomplete: "off" })));
      row.insertCell().append(cross(textarea.dataset.removeWord, -1));
    }

    // Keeps a blank row at the end, numbers the rows, and writes the cells back to the field.
    function sync() {
      cellAt(LEAST_ROWS - 1, 0);
      if (cellsOf(body.lastChild).some((input) => input.value)) addRow();
      const lines = [...body.rows].map((row, index) => {
        row.cells[0].textContent = index + 1;
        return cellsOf(row).map((input, column) => {
          input.ariaLabel = `${textarea.dataset.rowWord} ${index + 1}, ${columns[column]}`;
          input.ariaInvalid = !LOOKS_NUMERIC.test(input.value);
          return input.value;
        });
      });
      textarea.value = lines.map((cells) => cells.join("\t")).join("\n");
    }

    function fill(rows, top, left) {
      rows.forEach((cells, down) =>
        cells.slice(0, columns.length - left).forEach((text, across) => {
          cellAt(top + down, left + across).value = text.trim();
        }),
      );
      sync();
    }

    function onPaste(event) {
      const rows = toRows(event.clipboardData.getData("text"));
      if (rows.length === 1 && rows[0].length === 1) return;
      event.preventDefault();
      const isHeading = rows[0].every((text) => !text.trim() || !LOOKS_NUMERIC.test(text)) && rows[0].join("").trim();
      const [top, left] = placeOf(event.target);
      const isTooWide = rows.some((cells) => cells.slice(columns.length - left).join("").trim());
      const { headingNote, widthNote } = textarea.dataset;
      note.textContent = [isTooWide && widthNote, isHeading && `${headingNote} ${rows[0].join(" | ")}`].filter(Boolean).join(" ");
      fill(rows.slice(isHeading ? 1 : 0), top, left);
    }

    function onKey(event) {
      const step = { ArrowUp: -1, ArrowDown: 1, Enter: 1 }[event.key];
      if (!step || !event.target.matches("input")) return;
      event.preventDefault();
      const [row, column] = placeOf(event.target);
      if (body.rows[row + step]) cellAt(row + step, column).select();
    }

    const headings = columns.map((name) => make("th", { scope: "col", textContent: name }));
    for (const [column, name] of Object.entries(JSON.parse(textarea.dataset.unitFields))) {
      const list = textarea.form.elements[name];
      const showUnit = () => (headings[column].textContent = `${columns[column]} (${list.selectedOptions[0].text})`);
      list.addEventListener("change", showUnit);
      showUnit();
    }
    table.createTHead().insertRow().append(make("td"), ...headings, make("td"));
    const clear = cross(textarea.dataset.clearWord, 0);
    table.tHead.rows[0].lastChild.append(clear);
    clear.addEventListener("click", () => {
      body.replaceChildren();
      sync();
    });
    table.ariaLabel = textarea.labels[0].textContent;
    body.addEventListener("input", sync);
    body.addEventListener("paste", onPaste);
    body.addEventListener("keydown", onKey);
    body.addEventListener("click", (event) => {
      if (!event.target.matches("button")) return;
      event.target.closest("tr").remove();
      sync();
    });
    fill(stored, 0, 0);
    const frame = make("div", { className: "points-grid" });
    frame.append(table);
    textarea.after(note, frame);
    textarea.hidden = true;
  }

  document.querySelectorAll("textarea[data-columns]").forEach(enhance);
})();
