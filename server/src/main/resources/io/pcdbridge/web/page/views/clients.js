// The sessions of OPC UA clients.
import { byId, fill, html, list } from "../lib/dom.js";
import { between, count } from "../lib/format.js";

export const element = html`<div>
  <div class="card">
    <div class="row heading client"><span>Application</span><span>User</span><span>Address</span><span>Security</span><span>Monitors</span><span>Connected</span></div>
    <ul id="sessions" data-empty="No OPC UA client is connected."></ul>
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

export function update({ clients, time }) {
  list(byId("sessions"), clientRow, clients, (client, index) => index, (row, client) =>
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
