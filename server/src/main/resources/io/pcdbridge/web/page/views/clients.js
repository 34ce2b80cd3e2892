// The sessions of OPC UA clients, and the certificates that are refused or trusted.
import { get, send } from "../lib/api.js";
import { confirmAction, toast } from "../lib/dialog.js";
import { fill, html, list, make, refreshSoon, show } from "../lib/dom.js";
import { between, count, dateTime, moment, sentence } from "../lib/format.js";
import { guard } from "../lib/session.js";

export const element = html`<div class="stack">
  <div class="card" data-field="refusedCard" hidden>
    <div class="title"><h2>Refused certificates</h2><small>Compare the thumbprint with the one that the client shows.</small></div>
    <ul id="refused-certificates" data-field="refused"></ul>
  </div>
  <div class="card">
    <div class="title"><h2>Sessions</h2></div>
    <div class="row heading client"><span>Application</span><span>User</span><span>Address</span><span>Security</span><span>Monitors</span><span>Connected</span></div>
    <ul id="sessions" data-field="sessions" data-empty="No OPC UA client is connected."></ul>
  </div>
  <div class="card">
    <div class="title"><h2>Trusted certificates</h2></div>
    <ul id="trusted-certificates" data-field="trusted" data-empty="None yet. Let the client try to connect: its certificate then appears on this page."></ul>
  </div>
</div>`();
const clientRow = html`<li class="row client">
  <span><b data-field="application"></b><small data-field="session"></small></span>
  <span><span data-field="user"></span><small data-field="role"></small></span>
  <code data-field="address"></code>
  <span><span class="pill" data-field="security"></span></span>
  <span><span data-field="items"></span><small data-field="subscriptions"></small></span>
  <span data-field="since"></span>
</li>`;
const refusedRow = html`<li class="row certificate">
  <span><b data-field="subject"></b><small data-field="owner"></small><small data-field="uri"></small></span>
  <span><code class="thumbprint" data-field="thumbprint"></code><small data-field="validity"></small></span>
  <span><span data-field="reason"></span><small data-field="when"></small></span>
  <span class="certificate-actions">
    <button class="button small primary" type="button" data-field="trust">Trust</button>
    <button class="button small" type="button" data-field="forget">Remove</button>
  </span>
  <p class="notice" data-field="obstacle" data-tone="warn"></p>
</li>`;
const trustedRow = html`<li class="row certificate">
  <span><b data-field="subject"></b><small data-field="owner"></small><small data-field="uri"></small></span>
  <span><code class="thumbprint" data-field="thumbprint"></code><small data-field="validity"></small></span>
  <span><span data-field="use"></span><small data-field="when"></small></span>
  <span class="certificate-actions"><button class="button small" type="button" data-field="withdraw">Withdraw trust</button></span>
  <p class="notice" data-field="obstacle" data-tone="warn"></p>
</li>`;
const facts = html`<dl class="facts">
  <dt>Subject</dt><dd><b data-field="subject"></b> <span data-field="owner"></span></dd>
  <dt>Thumbprint</dt><dd><code class="thumbprint" data-field="thumbprint"></code></dd>
  <dt>Application</dt><dd data-field="uri"></dd>
  <dt>Issuer</dt><dd data-field="issuer"></dd>
  <dt>Valid</dt><dd data-field="validity"></dd>
</dl>`;
const { fields } = element;

export async function update({ clients, time }) {
  showSessions(clients, time);
  const { refused, trusted } = await get("v1/certificates");
  fields.refusedCard.hidden = refused.length === 0;
  list(fields.refused, newRefusedRow, refused, ({ certificate }) => certificate.thumbprint, showRefused);
  list(fields.trusted, newTrustedRow, trusted, ({ certificate, authority }) => certificate.thumbprint + authority, showTrusted);
}

function showSessions(clients, time) {
  list(fields.sessions, clientRow, clients.map((client, index) => ({ ...client, index })), ({ index }) => index, (row, client) =>
    fill(row, {
      application: client.application,
      session: client.session,
      user: client.user,
      role: client.role,
      address: client.address,
      security: client.security === "None" ? ["Unencrypted", "warn"] : [client.security, "good"],
      items: count(client.monitoredItems, "item"),
      subscriptions: count(client.subscriptions, "subscription"),
      since: `for ${between(client.since, time)}`,
    }),
  );
}

const day = (time) => dateTime(time).slice(0, 10);
const span = ({ validFrom, validUntil }) => `${day(validFrom)} to ${day(validUntil)}`;

/** The parts of a name in the form of RFC 2253, without its backslashes. Those that stand for control characters stay. */
const partsOf = (name) => (name.match(/(?:\\.|[^,])+/g) ?? []).map((part) => part.replace(/\\([,=+<>#;"\\ ])/g, "$1"));

/** In capitals, as clients show it. The groups are elements, so a copy has no spaces and suits `pcdbridge cert`. */
function showCertificate(within, certificate) {
  const parts = partsOf(certificate.subject);
  const [name = "Without a name"] = parts.splice(Math.max(0, parts.findIndex((part) => part.startsWith("CN="))), 1);
  fill(within, { subject: name.replace(/^CN=/, ""), owner: parts.join(", "), uri: certificate.applicationUri, validity: `Valid ${span(certificate)}` });
  const digits = certificate.thumbprint.toUpperCase();
  if (within.fields.thumbprint.textContent === digits) return;
  within.fields.thumbprint.replaceChildren(...digits.match(/.{4}/g).map((group) => make("span", {}, group)));
}

function factsOf(certificate) {
  const shown = facts();
  showCertificate(shown, certificate);
  fill(shown, {
    uri: certificate.applicationUri || "None",
    issuer: certificate.issuer === certificate.subject ? "Signed by itself" : partsOf(certificate.issuer).join(", "),
    validity: span(certificate),
  });
  return shown;
}

function warning(text) {
  const notice = make("p", { className: "notice" });
  show(notice, text, "warn");
  return notice;
}

function newRefusedRow() {
  const row = refusedRow();
  guard(row.fields.trust, "admin", () => trust(row.item));
  guard(row.fields.forget, "admin", () => forget(row.item));
  return row;
}

function showRefused(row, item) {
  const { certificate, time, address, attempts, reason, obstacle, trustable } = item;
  row.item = item;
  showCertificate(row, certificate);
  fill(row, {
    reason: obstacle === reason ? "Refused." : sentence(reason),
    when: attempts === 0 ? `${dateTime(time)}, before the last start` : `${moment(time)}${address && ` from ${address}`} · ${count(attempts, "attempt")}`,
    obstacle: obstacle && `Trusting will not help: ${obstacle}.`,
  });
  row.fields.trust.hidden = !trustable;
  row.fields.trust.classList.toggle("primary", obstacle === "");
}

function newTrustedRow() {
  const row = trustedRow();
  guard(row.fields.withdraw, "admin", () => withdraw(row.item));
  return row;
}

function showTrusted(row, item) {
  const { certificate, authority, since, sessions, obstacle } = item;
  row.item = item;
  showCertificate(row, certificate);
  fill(row, {
    uri: authority ? "An authority: it admits every client that it has signed" : certificate.applicationUri,
    use: sessions ? count(sessions, "session") : "No session",
    when: `Trusted since ${day(since)}`,
    obstacle: obstacle && `It is refused all the same: ${obstacle}.`,
  });
}

/** The thumbprint in the request is the one in the dialog, whatever the list has become meanwhile. */
async function decide(method, folder, certificate, question, tone) {
  let answer;
  const action = async () => (answer = await send(method, `v1/certificates/${folder}/${certificate.thumbprint}`));
  if (await confirmAction({ ...question, action })) toast(answer.message, tone);
  refreshSoon();
}

function trust({ certificate, address, obstacle }) {
  const advice = `Anyone can put any name into a certificate. Trust it only if the client${address && ` at ${address}`} shows the same thumbprint.`;
  const content = [factsOf(certificate), advice, ...(obstacle ? [warning(`The server will still refuse it: ${obstacle}.`)] : [])];
  return decide("PUT", "trusted", certificate, { title: "Trust this client?", content, accept: "Trust" }, obstacle ? "warn" : "good");
}

function withdraw({ certificate, authority, sessions }) {
  const effect = sessions ? warning(`This ends ${count(sessions, "session")} within seconds.`) : "No session relies on it now.";
  const title = `Withdraw the trust in this ${authority ? "authority" : "client"}?`;
  return decide("DELETE", "trusted", certificate, { title, content: [factsOf(certificate), effect], accept: "Withdraw trust", danger: true }, "accent");
}

function forget({ certificate }) {
  const content = [factsOf(certificate), "It stays refused, and is listed again if the client tries again."];
  return decide("DELETE", "refused", certificate, { title: "Remove it from the list?", content, accept: "Remove" }, "accent");
}
