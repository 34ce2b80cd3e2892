// The calls to the server. Paths are below api/, such as "v1/alarms". They are relative, so a proxy may add a prefix.
import { recall } from "./stored.js";

const PATIENCE = 8000;
const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|(-?\d[\d.eE+-]*)/g;

/** The server said no. `body` is its JSON, if it sent any. */
export class Refusal extends Error {
  constructor(status, body, text) {
    super(body?.error ?? (text.startsWith("<") || !text ? `The server answered with HTTP status ${status}.` : text));
    Object.assign(this, { status, body });
  }
}

/** No whole answer came. A request that changes something may have been carried out all the same. */
export class NoAnswer extends Error {
  constructor() {
    super("The server does not answer.");
  }
}

export function address(path, parameters = {}) {
  // Unlike the document's address, this one never holds a name and password, which fetch refuses.
  const url = new URL(`api/${path}`, location.origin + location.pathname);
  url.search = new URLSearchParams(parameters);
  return url;
}

/**
 * The JSON of a GET. Throws Refusal or NoAnswer. With the option `exact`, every number comes as
 * its text, since JavaScript would round a 64-bit integer.
 */
export async function get(path, parameters = {}, options = {}) {
  return json(await call(address(path, parameters), options), options);
}

/** As `get`, for a file such as CSV. Hand the result to `save`. */
export function getFile(path, parameters = {}, options = {}) {
  return call(address(path, parameters), { patience: 120_000, ...options });
}

/**
 * Sends JSON once, and never again by itself. A body that is a string goes as it is, so that a number keeps its digits.
 * Options are those of fetch, and `patience` in milliseconds.
 */
export async function send(method, path, body = {}, options = {}) {
  const headers = { "Content-Type": "application/json", ...options.headers };
  const text = typeof body === "string" ? body : JSON.stringify(body);
  return json(await call(address(path), { ...options, method, headers, body: text }), options);
}

/** What marks a request as this page's own. A foreign site cannot make a browser send these. */
export function ownHeaders() {
  const token = recall("token");
  return { "X-Requested-With": "pcdbridge", ...(token && { "X-Session-Token": token }) };
}

async function call(url, { patience = PATIENCE, headers, exact, ...options }) {
  let response, content;
  try {
    response = await fetch(url, {
      signal: AbortSignal.timeout(patience),
      headers: { ...ownHeaders(), ...headers },
      ...options,
    });
    content = await response.blob();
  } catch {
    throw new NoAnswer();
  }
  if (response.ok) return content;
  throw new Refusal(response.status, await json(content).catch(() => null), await content.text());
}

async function json(content, { exact } = {}) {
  const text = (await content.text()) || "null";
  return JSON.parse(exact ? text.replace(STRING_OR_NUMBER, (found, number) => (number ? `"${number}"` : found)) : text);
}
