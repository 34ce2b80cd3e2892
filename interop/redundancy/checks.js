// What must hold of a journal. Each check gives a sentence for each breach.
//
// The journal has, in the order of time:
//   telegrams  what reached the devices: number, time, line, from, address, the value `written`,
//              and the telegram `during` whose reply it came
//   values     the client's notifications: time, server, tag, status, value
//   reads      its reads of a server's role and one sensor: server, sent, time, active, level, status
//   writes     its writes: server, line, value, sent, time, and a status unless no answer came
//   faults     name, cost, hosts, who was active, and the times start, inPlace, mended, end, settled
import { SENSORS } from "./plant.js";

const SPARE_TIME = 2000;
const LONGEST_HANDOVER = 1500;
/** Shorter pauses between a sensor's values also come from slow replies in a row. */
const NOTICED_PAUSE = 1000;
/** The devices note a telegram when their process gets to it, which can be later than it came. */
const NOTING = 250;

function at(journal, time, text) {
  const fault = journal.faults.findLast((each) => each.start <= time);
  const when = fault ? `${Math.round(time - fault.start)} ms into fault ${fault.number} (${fault.name})` : "before any fault";
  return `${new Date(journal.epoch + time).toISOString().slice(11, 23)}, ${when}: ${text}`;
}

/** A process that froze between its look at the lease and its send may still send that telegram, on each line. */
export function excused({ faults, telegrams }) {
  return new Set(
    faults.filter((fault) => fault.frozen && fault.hosts.includes(fault.active)).flatMap((fault) => {
      const during = telegrams.filter(({ time }) => time > fault.start && time < (fault.settled ?? Infinity));
      const takeover = during.findIndex(({ from }) => from !== fault.active);
      const late = takeover < 0 ? [] : during.slice(takeover).filter(({ from, time }) => from === fault.active && time > fault.mended);
      return late.filter((telegram) => telegram === late.find(({ line }) => line === telegram.line)).map(({ number }) => number);
    }),
  );
}

/** The spans in which all telegrams came from one server. */
export function turns(journal) {
  const skipped = excused(journal);
  const found = [];
  for (const { from, time } of journal.telegrams.filter(({ number }) => !skipped.has(number))) {
    if (found.at(-1)?.server !== from) found.push({ server: from, first: time });
    found.at(-1).last = time;
  }
  return found;
}

function arrivals({ telegrams }) {
  const byValue = new Map();
  for (const telegram of telegrams.filter(({ written }) => written !== undefined)) {
    byValue.set(telegram.written, [...(byValue.get(telegram.written) ?? []), telegram]);
  }
  return byValue;
}

const inPartnersTurn = (all, { server, sent, time }) => all.some((turn) => turn.server !== server && turn.first < sent && time < turn.last - NOTING);

/** Those that a server surely got in its partner's turn, since it answered a later read in that turn. */
export function standbyWrites(journal) {
  const all = turns(journal);
  return journal.writes.filter(({ server, sent }) => {
    const later = journal.reads.find((read) => read.sent > sent && read.server === server);
    return later && inPartnersTurn(all, { server, sent, time: later.time });
  });
}

/** For the worst sensor: the longest pause in its values around the fault, and when they were `back` as the bound counts it. */
export function interruption(journal, fault) {
  const until = journal.faults[fault.number]?.start ?? journal.end ?? Infinity;
  const good = journal.values.filter(({ status, time }) => status === "Good" && time > fault.start && time < until);
  const each = SENSORS.map(({ tag }) => {
    const times = good.filter((value) => value.tag === tag && journal.telegrams[value.value - 1]?.time > fault.start).map(({ time }) => time);
    if (!times.some((time) => time > fault.mended)) return { pause: Infinity, back: Infinity };
    const pauses = times.map((time, index) => time - (times[index - 1] ?? fault.start));
    const resumed = times.findLast((_, index) => pauses[index] > NOTICED_PAUSE) ?? times[0];
    return { pause: Math.max(...pauses), back: Math.max(0, resumed - (fault.cost === "outage" ? fault.end : fault.start)) };
  });
  return { pause: Math.max(...each.map(({ pause }) => pause)), back: Math.max(...each.map(({ back }) => back)) };
}

/** These hold however slow the machine is. */
export const SAFETY = {
  "no write is carried out twice"(journal) {
    return [...arrivals(journal)].filter(([, all]) => all.length > 1).map(([value, all]) => at(journal, all[1].time, `${value} came ${all.length} times`));
  },

  "each write's status is true"(journal) {
    const arrived = arrivals(journal);
    const asked = new Set(journal.writes.map(({ value }) => value));
    const unasked = [...arrived].filter(([value]) => !asked.has(value)).map(([value, [{ time }]]) => at(journal, time, `nobody wrote ${value}`));
    return unasked.concat(
      journal.writes.flatMap(({ server, line, value, sent, time, status }) => {
        const [telegram] = arrived.get(value) ?? [];
        const breach = (text) => [at(journal, sent, `${server} answered the write of ${value} to ${line} with ${status ?? "nothing"}, but ${text}`)];
        if (status === "Good" && (!telegram || telegram.during)) return breach("it was not carried out");
        if (!telegram) return [];
        if (telegram.from !== server || telegram.line !== line) return breach(`${telegram.from} sent it to ${telegram.line}`);
        if (status && status !== "Good" && status !== "BadTimeout") return breach("it arrived");
        return status && telegram.time > time + NOTING ? breach(`it arrived ${Math.round(telegram.time - time)} ms after that`) : [];
      }),
    );
  },

  "the standby's writes never arrive"(journal) {
    const arrived = arrivals(journal);
    return standbyWrites(journal).filter(({ value }) => arrived.has(value)).map(({ server, value, sent }) => at(journal, sent, `${value} went through ${server}`));
  },

  "no wrong value is Good"(journal) {
    const skipped = excused(journal);
    return journal.values.filter(({ status, value }) => status === "Good" && !skipped.has(value)).flatMap(({ time, server, tag, value }) => {
      const { line, address } = SENSORS.find((sensor) => sensor.tag === tag);
      const asked = journal.telegrams[value - 1];
      const isRight = asked?.from === server && asked.line === line && asked.address === address;
      return isRight ? [] : [at(journal, time, `${server} gave ${tag} the reply to ${JSON.stringify(asked)}`)];
    });
  },

  "the standby neither says that it is active nor has a Good value"(journal) {
    const all = turns(journal);
    return journal.reads
      .filter((read) => (read.active || read.level >= 200 || read.status === "Good") && inPartnersTurn(all, read))
      .map(({ server, time, active, level, status }) => at(journal, time, `${server} had Active ${active}, ServiceLevel ${level} and a value that was ${status}`));
  },

  "there are never two masters"(journal) {
    const skipped = excused(journal);
    const collisions = journal.telegrams
      .filter(({ number, during, from }) => during && journal.telegrams[during - 1].from !== from && !skipped.has(number) && !skipped.has(during))
      .map(({ time, from }) => at(journal, time, `${from} sent while the line owed its partner a reply`));
    // Only a new fault can end a turn within a second.
    const returns = turns(journal).flatMap((turn, index, all) => {
      const next = all[index + 1];
      const isCutShort = index > 0 && next && next.first - turn.first < 1000 && !journal.faults.some(({ start }) => start > turn.first && start < next.first);
      return isCutShort ? [at(journal, next.first, `${next.server} sent again, ${Math.round(next.first - turn.first)} ms after ${turn.server} began`)] : [];
    });
    return [...collisions, ...returns];
  },

  "without etcd's majority, nobody sends for longer than the lease"(journal) {
    return journal.faults.filter((fault) => fault.nobodyActive).flatMap(({ inPlace, mended }) =>
      journal.telegrams.filter(({ time }) => time > inPlace + journal.lease + NOTING && time < mended).map(({ time, from }) => at(journal, time, `${from} sent`)),
    );
  },
};

const settledFaults = (faults, ...costs) => faults.filter((fault) => fault.settled && costs.includes(fault.cost));

/** These need a machine that has time for the servers and for etcd. Each judges the faults that it is given. */
export const AVAILABILITY = {
  "the loss of the standby or of one member changes nothing"(journal, faults = journal.faults) {
    return settledFaults(faults, "nothing").flatMap((fault) => {
      const until = journal.faults[fault.number]?.start ?? fault.settled;
      const within = (entries) => entries.filter(({ time }) => time > fault.start && time < until);
      const ofActive = (entries) => within(entries).filter(({ server }) => server === fault.active);
      const { pause } = interruption(journal, fault);
      const changes = [
        within(journal.telegrams).some(({ from }) => from !== fault.active) && "the standby took over",
        ofActive(journal.reads).some(({ active, level }) => !active || level < 200) && "the active server stood by",
        ofActive(journal.values).some(({ status }) => status !== "Good") && "a value was Bad",
        ofActive(journal.writes).some(({ status, sent }) => sent > fault.start && status !== "Good") && "a write failed",
        pause > NOTICED_PAUSE && `values paused for ${Math.round(pause)} ms`,
      ].filter(Boolean);
      return changes.length ? [at(journal, fault.start, changes.join(", "))] : [];
    });
  },

  "values are back within the lease plus 2 s"(journal, faults = journal.faults) {
    return settledFaults(faults, "takeover", "outage").flatMap((fault) => {
      const { back } = interruption(journal, fault);
      return back > journal.lease + SPARE_TIME ? [at(journal, fault.start, `they took ${Math.round(back)} ms`)] : [];
    });
  },

  "a handover costs about a second at most"(journal, faults = journal.faults) {
    return settledFaults(faults, "handover").flatMap((fault) => {
      const { pause } = interruption(journal, fault);
      return fault.refusal || pause > LONGEST_HANDOVER ? [at(journal, fault.start, fault.refusal ?? `values paused for ${Math.round(pause)} ms`)] : [];
    });
  },
};
