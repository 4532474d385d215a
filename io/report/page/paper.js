// The page as a document: its title block, and its form in print.

/** Rows of tables that may stand before the first plot. */
const ROWS_IN_FRONT = 24;

function titleBlock(sources) {
  const cells =
      [['Project', 'project'], ['Revision', 'revision'], ['Prepared by', 'author']]
          .map(
              ([title, key]) =>
                  [title,
                   [...new Set(sources.map(run => run.about[key]).filter(Boolean))].join('; ')])
          .filter(([, text]) => text);
  if (!cells.length) return undefined;
  return el('table', {id: 'title-block'}, el('tr', {}, [
              ...cells, ['Checked, and date', '\u00a0']
            ].map(([title, text]) => el('td', {}, el('div', {className: 'remark'}, title), text))));
}

/** Unfolds every table, and moves the long ones behind the plots. Returns what undoes each step. */
function layOutForPaper() {
  const undo = [...document.querySelectorAll('.data')].map(table => table.unfold());
  const later = el('section', {}, el('h2', {}, 'Tables of the verdict'));
  later.append(...document.querySelector('.matrix')?.remainder() ?? []);
  let room = ROWS_IN_FRONT;
  for (const table of document.querySelectorAll('#verdict .data, #worst .data')) {
    const title = table.previousElementSibling;
    if (table.rowCount <= room || title?.tagName !== 'H3') {
      room -= table.rowCount + 2;
      continue;
    }
    const pointer = remark(
        `${title.textContent}: ${counted(table.rowCount, 'row')}, under “Tables of the verdict”.`);
    title.before(pointer);
    later.append(title, table);
    undo.push(() => pointer.replaceWith(title, table));
  }
  if (later.children.length > 1) document.querySelector('#tables, #inputs, #sources').before(later);
  return [...undo, () => later.remove()];
}

{
  let undo = [];
  const restore = () => undo.splice(0).forEach(step => step());
  addEventListener('beforeprint', () => {
    restore();
    undo = layOutForPaper();
  });
  addEventListener('afterprint', restore);
}
