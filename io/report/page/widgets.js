// Parts of the page. Strings enter it only as text nodes, so a user's text is never markup.

function el(tag, properties = {}, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  for (const child of children.flat()) {
    if (child) element.append(child);
  }
  return element;
}

function section(id, title) {
  return document.querySelector('main').appendChild(el('section', {id}, el('h2', {}, title)));
}

function remark(...children) { return el('p', {className: 'remark'}, ...children); }

function button(text, onclick) { return el('button', {type: 'button', onclick}, text); }

function counted(count, noun) { return `${count} ${noun}${count === 1 ? '' : 's'}`; }

function inWords(name) { return name.replaceAll('_', ' '); }

function capitalised(text) { return text.charAt(0).toUpperCase() + text.slice(1); }

/** Names the run where there are several. */
function heading(title, run, runs) {
  return el('h3', {}, runs.length > 1 ? `${title}: ${run.label}` : title);
}

/** A choice from a list, which is typed in with completion when the list is long. */
class Chooser {
  static lists = 0;

  constructor(label, options, value, onChoice) {
    this.label = label;
    this.onChoice = onChoice;
    this.element = el('label');
    this.offer(options, value);
  }

  offer(options, value) {
    const typed = options.length > 300;
    this.input = el(typed ? 'input' : 'select', {name: this.label.toLowerCase()});
    this.element.replaceChildren(`${this.label} `, this.input);
    const fill = list => options.forEach(text => list.append(el('option', {value: text}, text)));
    if (typed) {
      const list = this.element.appendChild(el('datalist', {id: `list${++Chooser.lists}`}));
      this.input.setAttribute('list', list.id);
      this.input.addEventListener('focus', () => fill(list), {once: true});
    } else {
      fill(this.input);
    }
    this.input.onchange = () => {
      const known = options.includes(this.input.value);
      this.input.setCustomValidity(known ? '' : 'There is none of this name.');
      if (!known) return this.input.reportValidity();
      this.chosen = this.input.value;
      this.onChoice(this.chosen);
    };
    this.value = value;
  }

  get value() { return this.chosen; }

  set value(value) {
    this.input.value = this.chosen = value;
    this.input.setCustomValidity('');
  }
}

function controls(...items) {
  return el(
      'div', {className: 'controls'}, items.filter(Boolean).map(item => item.element ?? item));
}

/**
 * Columns are `[title, key or function of the row, unit]`; one without a unit holds text, and one
 * with no known value is left out. A click on a title sorts.
 */
function dataTable(allColumns, givenRows, shown = 20) {
  const rows = [...givenRows];
  const isKnown = ({unit, scale, valueOf}) => unit ? Number.isFinite(scale) : rows.some(valueOf);
  const columns = allColumns
                      .map(([title, key, unit]) => {
                        const valueOf = typeof key === 'function' ? key : row => row[key];
                        return {
                          title,
                          valueOf,
                          unit,
                          scale: unit && boundsOf(rows.map(row => Math.abs(valueOf(row))))[1]
                        };
                      })
                      .filter(isKnown);
  const [body, foot] = [el('tbody'), remark()];
  const kind = unit => ({className: unit ? 'number' : ''});
  const cell = (row, {valueOf, unit, scale}) =>
      el('td', kind(unit), unit ? unit.figure(valueOf(row), scale) : valueOf(row));
  const fill = () => {
    body.replaceChildren();
    for (const row of rows.slice(0, shown))
      body.append(el('tr', {}, columns.map(column => cell(row, column))));
    const total = givenRows.total ?? rows.length;
    foot.replaceChildren(total > shown ? `${Math.min(shown, rows.length)} of ${total} rows. ` : '');
    if (rows.length > shown) foot.append(button('Show more', () => fill(shown *= 5)));
  };
  const sort = column => {
    const sign = column.sign = -(column.sign ?? (column.unit ? 1 : -1));
    const {valueOf, unit} = column;
    const rank = row => Number.isFinite(valueOf(row)) ? sign * valueOf(row) : Number.MAX_VALUE;
    const {compare} = new Intl.Collator('en', {numeric: true});
    rows.sort((a, b) => unit ? rank(a) - rank(b) : sign * compare(valueOf(a), valueOf(b)));
    fill();
  };
  const titles = columns.map(
      column =>
          el('th', {...kind(column.unit), title: 'Sort', onclick: () => sort(column)},
             column.unit?.title(column.title) ?? column.title));
  fill();
  const table =
      el('div', {className: 'data', rowCount: rows.length},
         el('table', {}, el('thead', {}, el('tr', {}, titles)), body), foot);
  /** Shows every row, and returns what undoes that. */
  table.unfold = () => {
    const before = shown;
    fill(shown = rows.length);
    return () => fill(shown = before);
  };
  return table;
}

/** A table under its title for each run that has such rows. */
function tablesOf(runs, title, rowsIn, columns, shown) {
  return runs.flatMap(run => {
    const rows = rowsIn(run);
    return rows.length ? [heading(title, run, runs), dataTable(columns, rows, shown)] : [];
  });
}
