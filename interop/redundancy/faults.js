// The kinds of faults, what each may cost, and how one is brought about and mended.
import { setTimeout as sleep } from "node:timers/promises";
import { MEMBERS, SERVERS, cut } from "./network.js";
import { now } from "./tools.js";

// Whom it strikes. The first two members share a machine with a server each.
const memberBeside = (server) => MEMBERS[SERVERS.indexOf(server)];
const active = (roles) => [roles.active];
const standby = (roles) => [roles.standby];
const bothServers = () => SERVERS;
const leader = (roles) => [roles.leader];
const follower = (roles, random) => random.shuffled(MEMBERS.filter((each) => each !== roles.leader)).slice(0, 1);
const twoMembers = (_, random) => random.shuffled(MEMBERS).slice(0, 2);
const activeHost = (roles) => [roles.active, memberBeside(roles.active)];
const standbyHost = (roles) => [roles.standby, memberBeside(roles.standby)];

// What happens to them. Each gives the way to mend it.
const end = (signal) => async (hosts, site) => {
  await Promise.all(hosts.map((host) => site.program(host).end(signal)));
  return () => hosts.forEach((host) => site.program(host).start());
};
const [kill, stop] = [end("SIGKILL"), end("SIGTERM")];
function freeze(hosts, site) {
  hosts.forEach((host) => site.program(host).signal("SIGSTOP"));
  return () => hosts.forEach((host) => site.program(host).signal("SIGCONT"));
}
const cutFromAll = (hosts) => cut(hosts);
const cutFromEtcd = (hosts) => cut(hosts, MEMBERS);
const cutFromDevices = (hosts) => cut(hosts, ["devices"]);
const cutFromOneMember = (hosts, _, random) => cut(hosts, random.shuffled(MEMBERS).slice(0, 1));
async function handOver([server], site, _, fault) {
  fault.refusal = await site.handOver(server);
  return () => {};
}

// For how long, in leases.
const NO_TIME = [0, 0];
const SHORT = [0.1, 0.7];
const ABOUT_A_LEASE = [0.7, 1.5];
const LONG = [1.05, 1.25];
const UNTIL_TAKEN_OVER = "until the other server serves";

/**
 * `cost` is what the client may notice:
 *   nothing   the same server goes on, with no Bad value and no failed write
 *   takeover  values are back within the lease plus 2 s of the fault's start
 *   outage    the same, from its end: nobody could be active, or the active one had no line
 *   handover  values pause for about a second
 */
const kind = (name, whom, what, lasts, cost, more) => ({ name, whom, what, lasts, cost, ...more });
const eachWay = (name, ...[whom, ...rest]) =>
  Object.entries({ killed: kill, frozen: freeze, "cut from all": cutFromAll }).map(([way, what]) => kind(`${name} ${way}`, whom, what, ...rest));

const OF_THE_ACTIVE = [
  ...eachWay("active", active, UNTIL_TAKEN_OVER, "takeover"),
  kind("active cut from etcd", active, cutFromEtcd, UNTIL_TAKEN_OVER, "takeover"),
  kind("active frozen for about a lease", active, freeze, ABOUT_A_LEASE, "takeover"),
];

export const FAULTS = [
  ...OF_THE_ACTIVE,
  kind("active killed and started at once", active, kill, NO_TIME, "takeover"),
  kind("active frozen briefly", active, freeze, SHORT, "takeover"),
  kind("active cut from etcd for about a lease", active, cutFromEtcd, ABOUT_A_LEASE, "takeover"),
  kind("active cut from the devices", active, cutFromDevices, ABOUT_A_LEASE, "outage"),
  kind("active cut from one member", active, cutFromOneMember, LONG, "nothing"),
  ...eachWay("active and a follower", activeHost, UNTIL_TAKEN_OVER, "takeover", { leader: (roles) => memberBeside(roles.standby) }),
  ...eachWay("active and the leader", activeHost, UNTIL_TAKEN_OVER, "takeover", { leader: (roles) => memberBeside(roles.active) }),
  ...eachWay("standby", standby, LONG, "nothing"),
  kind("standby frozen briefly", standby, freeze, SHORT, "nothing"),
  kind("standby cut from etcd", standby, cutFromEtcd, LONG, "nothing"),
  kind("standby cut from the devices", standby, cutFromDevices, SHORT, "nothing"),
  ...eachWay("standby and a member", standbyHost, LONG, "nothing"),
  ...eachWay("leader", leader, LONG, "nothing"),
  kind("leader frozen briefly", leader, freeze, SHORT, "nothing"),
  ...eachWay("follower", follower, LONG, "nothing"),
  kind("follower frozen briefly", follower, freeze, SHORT, "nothing"),
  ...eachWay("two members", twoMembers, LONG, "outage", { nobodyActive: true }),
  kind("both servers cut from etcd", bothServers, cutFromEtcd, LONG, "outage", { nobodyActive: true }),
];

export const ORDERLY = [
  kind("handover", active, handOver, UNTIL_TAKEN_OVER, "handover"),
  kind("active stopped", active, stop, UNTIL_TAKEN_OVER, "handover"),
  kind("standby stopped", standby, stop, NO_TIME, "nothing"),
];

/** `count` faults, with every kind before any comes again, and a tenth as many orderly changes. */
export function plan(count, random, wanted) {
  function draw(number, kinds) {
    const deck = kinds.filter(({ name }) => wanted.test(name));
    const decks = deck.length && Math.ceil(number / deck.length);
    return Array.from({ length: decks }, () => random.shuffled(deck)).flat().slice(0, number);
  }
  const orderly = draw(Math.ceil(count / 10), [...ORDERLY, ...ORDERLY.slice(0, 2)]);
  return random.shuffled([...draw(count, [...FAULTS, ...OF_THE_ACTIVE]), ...orderly]);
}

/** Starts from a settled site with these roles, adds the fault to the journal, and gives the roles once it has settled again. */
export async function inflict(kind, site, roles, random) {
  const { lease, faults } = site.journal;
  if (kind.leader) {
    await site.etcd.makeLeader(kind.leader(roles));
    roles = await site.settled();
  }
  // So that faults meet the renewal of the lease in every phase.
  await sleep(random.between(0, lease / 8));

  const { name, cost, nobodyActive } = kind;
  const hosts = kind.whom(roles, random);
  const fault = { number: faults.length + 1, name, cost, nobodyActive, hosts, ...roles, frozen: kind.what === freeze, start: now() };
  faults.push(fault);
  const mend = await kind.what(hosts, site, random, fault);
  fault.inPlace = now();
  if (kind.lasts === UNTIL_TAKEN_OVER) {
    await site.until(() => fault.refusal || site.serves(roles.standby, fault.start), `${roles.standby} to take over after: ${name}`);
  } else {
    await sleep(lease * random.between(...kind.lasts));
  }
  fault.mended = now();
  mend();
  // A loss of the majority lasts until etcd has elected a leader.
  if (kind.whom === twoMembers) await site.etcd.majority();
  fault.end = now();

  const settled = await site.settled();
  fault.settled = now();
  return settled;
}
