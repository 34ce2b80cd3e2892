// What is shown above and below every view.
import { byId, show } from "./lib/dom.js";
import { between, count } from "./lib/format.js";
import { isTroubled } from "./views/overview.js";

export function showLost(why) {
  show(byId("lost"), why && `${why} What is shown may be out of date.`);
  if (why) show(byId("verdict"), "Not live", "bad");
  document.body.classList.toggle("stale", why !== "");
}

export function showStatus({ version, time, started, endpoint, simulated, configuration, waiting, problems, channels }) {
  const { loadedAt, error, needRestart } = configuration;
  const troubled = (channel) => channel.devices.filter(isTroubled).length || Number(isTroubled(channel));
  const faults = channels.reduce((total, channel) => total + troubled(channel), problems.length + (error ? 1 : 0));
  if (faults) show(byId("verdict"), count(faults, "problem"), "bad");
  else show(byId("verdict"), "No problems", "good");
  byId("simulated").hidden = !simulated;
  byId("problems").hidden = problems.length === 0;
  show(byId("problems").querySelector("pre"), problems.join("\n"));
  byId("refused").hidden = error === "";
  show(byId("refused").querySelector("pre"), error);
  show(
    byId("waiting"),
    waiting ? `A change waits for "pcdbridge reload": ${waiting.summary}. It alters ${count(waiting.writableTags, "writable tag")}.` : "",
  );
  show(byId("restart"), needRestart.length ? `Changes to ${needRestart.join(", ")} wait for a restart.` : "");
  show(
    document.querySelector("footer"),
    `pcdbridge ${version} · ${endpoint} · up for ${between(started, time)} · configuration loaded ${between(loadedAt, time)} ago`,
  );
}
