// All text reaches the page through `append` or `textContent`, so none of it is ever read as HTML.
const form = document.querySelector('form');
const rows = document.querySelector('tbody');
const status = document.querySelector('#status');
const more = document.querySelector('#more');

/** Shorter text matches too much to be worth a request for each key. Enter searches for it all the same. */
const LEAST_TYPED = 3;

const countries = new Intl.DisplayNames('en', { type: 'region' });
const labels = {
  country: (code) => (/^[A-Z]{2}$/.test(code) ? countries.of(code) : code),
  kind: (kind) => kind.charAt(0).toUpperCase() + kind.slice(1),
};
const number = (value) => value.toLocaleString('en');

function element(tag, ...children) {
  const node = document.createElement(tag);
  node.append(...children);
  return node;
}

function rowOf({ name, country, kind, population, latitude }) {
  const degrees = `${Math.abs(latitude).toFixed(1)}° ${latitude < 0 ? 'S' : 'N'}`;
  const cells = [name, labels.country(country), labels.kind(kind), number(population), degrees];
  return element('tr', ...cells.map((text) => element('td', text)));
}

function showFacet(name, counts) {
  const field = form.elements[name];
  // A choice that matches nothing is still shown, so that it can be undone.
  const shown = counts.length === 0 && field.value ? [{ value: field.value, count: 0 }] : counts;
  const buttons = shown.map(({ value, count }) => {
    const button = element('button', element('span', labels[name](value)), element('small', number(count)));
    button.ariaPressed = String(value === field.value);
    button.onclick = () => {
      field.value = value === field.value ? '' : value;
      search();
    };
    return button;
  });
  document.getElementById(name).replaceChildren(...buttons);
}

let request = new AbortController();

/** A later request cancels an earlier one, so answers cannot arrive out of order. */
async function load(parameters) {
  request.abort();
  const { signal } = (request = new AbortController());
  more.disabled = true;
  try {
    const response = await fetch(`cities?${new URLSearchParams(parameters)}`, { signal });
    const { error, total, facets, cities, next } = await response.json();
    if (error) throw new Error(error);
    if (facets) {
      const matching = parameters.q.trim() && ` for “${parameters.q.trim()}”`;
      status.textContent = `${number(total)} ${total === 1 ? 'city' : 'cities'}${matching}`;
      for (const [name, counts] of Object.entries(facets)) showFacet(name, counts);
      rows.replaceChildren();
    }
    rows.append(...cities.map(rowOf));
    more.hidden = next === null;
    more.onclick = () => load({ ...parameters, after: next });
  } catch (error) {
    if (signal.aborted) return;
    status.textContent = `The search failed. ${error.message}`;
  }
  more.disabled = false;
}

function search(event) {
  event?.preventDefault();
  load(Object.fromEntries(new FormData(form)));
}

form.onsubmit = form.elements.sort.onchange = search;
form.elements.q.oninput = ({ target: { value } }) => {
  if (value === '' || value.trim().length >= LEAST_TYPED) search();
};
search();
