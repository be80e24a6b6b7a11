// The browser's storage for this origin. Where it is turned off, a value lasts as long as the page.
const fallback = new Map();

export function load(name) {
  if (fallback.has(name)) return fallback.get(name);
  try {
    return localStorage.getItem(`postern.${name}`);
  } catch {
    return null;
  }
}

/** Keeps a value, or forgets it if it is null. */
export function save(name, value) {
  try {
    if (value === null) localStorage.removeItem(`postern.${name}`);
    else localStorage.setItem(`postern.${name}`, value);
  } catch {
    fallback.set(name, value);
  }
}
