// The socket that brings the visit's state and picture, and tells the belt that someone is watching.
// The page asks again after each answer, so a slow tablet gets fewer pictures and never a backlog.

const SILENT_MS = 4000;
const PAUSE_MS = { camera: 80, screen: 220, none: 300 };

// Kept through a reload, so that reloading does not stop the belt.
sessionStorage.page ??= crypto.getRandomValues(new Uint32Array(3)).join("-");
export const page = sessionStorage.page;

export const live = Object.assign(new EventTarget(), {
  visit: null,
  connected: undefined,
  picture: null,
});
let socket,
  timer,
  waiting = true,
  wanted = null;
const asked = [],
  answered = [];

const announce = () => live.dispatchEvent(new Event("state"));

/** Calls `show` with the visit now and at every answer, until `signal` is aborted. */
export function watch(show, signal) {
  live.addEventListener("state", () => show(live.visit), { signal });
  show(live.visit);
}

/** Keeps an <img> showing the "camera" or the patient's "screen" for as long as it is on the page. */
export function showPicture(image, kind) {
  wanted = { image, kind };
}

/** Resolves once the state reflects everything that was done before the call. */
export function refreshed() {
  if (!live.connected) return Promise.resolve();
  const done = new Promise((resolve) => asked.push(resolve));
  if (!waiting) ask();
  return done;
}

/** The socket never queues behind downloads, as a request can. */
export function stopAtOnce() {
  if (live.connected) socket.send(JSON.stringify({ page, stop: true }));
}

const pictureKind = () => (wanted?.image.isConnected && !document.hidden ? wanted.kind : null);

function ask() {
  waiting = true;
  answered.push(...asked.splice(0));
  socket.send(JSON.stringify({ page, watching: !document.hidden, picture: pictureKind() }));
  clearTimeout(timer);
  timer = setTimeout(lost, SILENT_MS);
}

function receive({ data }) {
  if (data instanceof Blob) {
    URL.revokeObjectURL(live.picture);
    wanted.image.src = live.picture = URL.createObjectURL(data);
    return;
  }
  Object.assign(live, { visit: JSON.parse(data), connected: true });
  waiting = false;
  clearTimeout(timer);
  timer = setTimeout(ask, asked.length ? 0 : PAUSE_MS[pictureKind() ?? "none"]);
  announce();
  answered.splice(0).forEach((resolve) => resolve());
}

function lost() {
  clearTimeout(timer);
  socket.onclose = socket.onmessage = socket.onopen = null;
  socket.close();
  live.connected = false;
  [...answered.splice(0), ...asked.splice(0)].forEach((resolve) => resolve());
  announce();
  timer = setTimeout(connect, 700);
}

export function connect() {
  socket = new WebSocket(`${location.origin.replace("http", "ws")}/api/live`);
  Object.assign(socket, { onopen: ask, onmessage: receive, onclose: lost });
}
