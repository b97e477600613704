// Talks to the gateway. The token travels in a header and never in a cookie, so no other site can make use of it.

const TOKEN = "poolshift.token";
const READ_PATIENCE_MS = 5000;
const WRITE_PATIENCE_MS = 75000;

export class Refusal extends Error {
  constructor(status, detail) {
    super(detail);
    this.status = status;
  }
}

export const hasToken = () => sessionStorage.getItem(TOKEN) !== null;

export const keepToken = (token) => sessionStorage.setItem(TOKEN, token);

export const forgetToken = () => sessionStorage.removeItem(TOKEN);

async function request(path, { token = sessionStorage.getItem(TOKEN), patienceMs = READ_PATIENCE_MS, stop, ...options }) {
  const headers = token === null ? {} : { Authorization: `Bearer ${token}` };
  const timeout = AbortSignal.timeout(patienceMs);
  const signal = stop ? AbortSignal.any([timeout, stop]) : timeout;
  const response = await fetch(`api/${path}`, { ...options, headers, signal }).catch(() =>
    Promise.reject(new Refusal(0, "The gateway does not answer.")),
  );
  if (response.ok) return response;
  const problem = await response.json().catch(() => ({ detail: `The answer was HTTP ${response.status}.` }));
  throw new Refusal(response.status, problem.detail);
}

export async function get(path, query = {}, options = {}) {
  const search = String(new URLSearchParams(query));
  return (await request(search ? `${path}?${search}` : path, options)).json();
}

/** `stop` is a signal that gives up waiting. */
export async function put(path, body, stop) {
  const sent = body instanceof Blob || typeof body === "string" ? body : JSON.stringify(body);
  return (await request(path, { method: "PUT", body: sent, patienceMs: WRITE_PATIENCE_MS, stop })).json();
}

export const remove = async (path) => (await request(path, { method: "DELETE", patienceMs: WRITE_PATIENCE_MS })).json();

/** A plain link could not carry the token. */
export async function download(path) {
  const response = await request(path, { patienceMs: WRITE_PATIENCE_MS });
  const link = document.createElement("a");
  link.href = URL.createObjectURL(await response.blob());
  link.download = response.headers.get("Content-Disposition").match(/"(.+)"/)[1];
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), WRITE_PATIENCE_MS);
}
