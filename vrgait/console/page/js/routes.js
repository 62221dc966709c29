// Moves between screens. The address holds the screen, so a reload or the back button keeps it.

/** Shows a screen; the one that is showing is drawn afresh. */
export function go(path, { replace = false } = {}) {
  if (location.hash === `#${path}`) window.dispatchEvent(new Event("hashchange"));
  else if (replace) location.replace(`#${path}`);
  else location.hash = path;
}
