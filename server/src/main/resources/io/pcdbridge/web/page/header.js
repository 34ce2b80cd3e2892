// What is shown above and below every view: who is logged in, and all that needs attention.
import { toast } from "./lib/dialog.js";
import { byId, list, make, show } from "./lib/dom.js";
import { between, count, sum } from "./lib/format.js";
import { logIn, logOut, session } from "./lib/session.js";
import { isAway } from "./views/overview/brokers.js";
import { rolePill } from "./views/overview/pair.js";
import { isTroubled } from "./views/overview.js";
import { badCount, uncertainCount } from "./views/tags/readings.js";

byId("login").onclick = () => logIn();
byId("logout").onclick = () => logOut().catch((error) => toast(`You are still logged in. ${error.message}`, "bad"));

export function showSession() {
  const { user, role, loginPossible, endedFor } = session;
  byId("login").hidden = user !== null || !loginPossible;
  byId("logout").hidden = user === null;
  show(byId("user"), user ?? "");
  show(byId("role"), user === null ? "" : role);
  show(byId("ended"), endedFor && role !== "none" ? "Your session has ended. Log in again to change anything." : "");
  document.body.classList.toggle("locked-out", role === "none");
}

export function showLost(why) {
  show(byId("lost"), why && `${why} What is shown may be out of date.`);
  if (why) showLate();
  else document.body.classList.remove("stale");
}

export function showLate() {
  document.body.classList.add("stale");
  showPills([{ key: "lost", text: "Not live", tone: "bad", link: "#overview" }]);
}

export function showStatus({ version, time, started, endpoint, configuration }) {
  show(
    document.querySelector("footer"),
    `pcdbridge ${version} · ${endpoint} · up for ${between(started, time)} · configuration loaded ${between(configuration.loadedAt, time)} ago`,
  );
}

export function showVerdict(status) {
  const found = findings(status);
  // A standby knows nothing of the plant, so it cannot say that all is well.
  const pills = found.length > 0 || status.redundancy?.role === "standby" ? found : [{ key: "none", text: "No problems", tone: "good", link: "#overview" }];
  const simulated = { key: "simulated", text: "Simulated", tone: "warn", link: "#overview" };
  const role = status.redundancy ? [rolePill(status.redundancy)] : [];
  showPills([...(status.simulated ? [simulated] : []), ...role, ...pills]);
}

/** Each kind of trouble that there is, with the view that explains it. */
function findings(status) {
  const { channels, problems, alarms, brokers, configuration, waiting, redundancy } = status;
  const devices = channels.flatMap((channel) => channel.devices);
  const offline = devices.filter((device) => device.state === "offline").length;
  const down = channels.filter((channel) => channel.state === "down").length;
  // The hint of a device with Bad tags is about those, and they are counted already.
  const counted = (part) => ["offline", "down", "silent"].includes(part.state) || (part.badTags > 0 && status.badTags > 0);
  const warnings = sum([...channels, ...devices], (part) => Number(isTroubled(part) && !counted(part)));
  const away = brokers.filter(isAway).length;
  const members = redundancy?.etcd.filter((member) => !member.healthy).length;
  const ofPair = redundancy?.warnings.length;
  // All values of a standby are Bad, and its role says why.
  const bad = redundancy?.role === "standby" ? 0 : badCount(status);
  const uncertain = uncertainCount();
  const troubles = "#overview?only=problems";
  return [
    ["down", down, `${count(down, "channel")} down`, "bad", troubles],
    ["offline", offline, `${count(offline, "device")} offline`, "bad", troubles],
    ["bad", bad, count(bad, "bad tag"), "bad", "#tags?show=bad"],
    ["active", alarms.active, count(alarms.active, "active alarm"), "bad", "#alarms"],
    ["unacknowledged", alarms.unacknowledged, `${count(alarms.unacknowledged, "alarm")} to acknowledge`, "warn", "#alarms"],
    ["problems", problems.length, count(problems.length, "server problem"), "bad", "#overview"],
    ["away", away, `${count(away, "broker")} away`, "bad", "#overview"],
    ["alone", redundancy && !redundancy.partner, "No partner", "warn", "#overview"],
    ["etcd", members, `${count(members ?? 0, "etcd member")} down`, "warn", "#overview"],
    ["pair", ofPair, count(ofPair ?? 0, "pair warning"), "warn", "#overview"],
    ["warnings", warnings, count(warnings, "warning"), "warn", troubles],
    ["uncertain", uncertain, count(uncertain, "uncertain tag"), "warn", location.hash],
    ["refused", configuration.error, "Configuration refused", "bad", "#reload"],
    ["waiting", waiting, "Change waiting", "warn", "#reload"],
    ["restart", configuration.needRestart.length, "Restart needed", "warn", "#reload"],
  ]
    .filter(([, present]) => present)
    .map(([key, , text, tone, link]) => ({ key, text, tone, link }));
}

function showPills(pills) {
  list(byId("verdict"), () => make("a", { className: "pill" }), pills, (pill) => pill.key, (element, pill) => {
    show(element, pill.text, pill.tone);
    element.href = pill.link;
  });
  const [worst] = pills.filter((pill) => pill.tone === "bad");
  document.title = worst ? `${worst.text} · pcdbridge` : "pcdbridge";
}
