const table = document.getElementById("overview");
if (table) {
  const heads = [...table.tHead.rows[0].cells];
  const names = new Intl.Collator(undefined, { numeric: true });
  const sitesOf = body => [...body.rows].filter(row => row.className !== "group");
  const matches = (row, sought) => row.querySelector("a")?.textContent.toLowerCase().includes(sought);

  // Sites sort within their groups: numbers largest first and names from A. A cell without a number goes last.
  heads.forEach((head, column) => head.firstChild.addEventListener("click", () => {
    const isNumeric = [...table.tBodies].flatMap(sitesOf)[0]?.cells[column].dataset.sort !== undefined;
    const isDescending = head.ariaSort ? head.ariaSort === "ascending" : isNumeric;
    heads.forEach(other => other.ariaSort = null);
    head.ariaSort = isDescending ? "descending" : "ascending";
    for (const body of table.tBodies) {
      const rows = sitesOf(body).map(row => {
        const cell = row.cells[column];
        return { row, key: isNumeric ? parseFloat(cell.dataset.sort) : cell.textContent };
      });
      rows.sort((a, b) => isNumeric && (isNaN(a.key) || isNaN(b.key))
        ? isNaN(a.key) - isNaN(b.key)
        : (isDescending ? -1 : 1) * (isNumeric ? a.key - b.key : names.compare(a.key, b.key)));
      body.replaceChildren(...body.querySelectorAll(".group"));
      rows.forEach(each => body.append(each.row));
    }
  }));

  // A group's name finds all its sites.
  document.getElementById("find")?.addEventListener("input", event => {
    const sought = event.target.value.toLowerCase();
    for (const body of table.tBodies) {
      const group = body.querySelector(".group");
      const isNamed = group !== null && matches(group, sought);
      sitesOf(body).forEach(row => row.hidden = !isNamed && !matches(row, sought));
      body.hidden = !isNamed && sitesOf(body).every(row => row.hidden);
    }
  });
}
