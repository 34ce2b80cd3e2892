package io.pcdbridge.simulation;

import io.pcdbridge.core.driver.Span;
import io.pcdbridge.core.sim.SimulatedDevice;
import io.pcdbridge.core.sim.SimulatedDevice.Verdict;
import io.pcdbridge.plant.Device;
import io.pcdbridge.plant.Tag;
import io.pcdbridge.scan.Quality;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;

/** A simulated device with random quirks and passing troubles, whose program changes its values. */
final class FaultyDevice {
  /** What is wrong with it for a while. */
  enum Trouble {
    NONE,
    SILENT,
    REFUSES_ALL,
    REFUSES_ONE_ADDRESS,
    LACKS_FUNCTION_AT_ONE_ADDRESS,
    REFUSES_LONG_READS,
    FAILS_OFTEN
  }

  /** The first of many tags in a row, which only a large subscription asks for. */
  static final int BULK = 2000;

  /** What broadcasts write. */
  static final int COMMON = 1300;

  private static final int FLAG_WORD = 1200;

  /** The tag `moved` is written here. Reading that gives something unrelated. */
  private static final int WRITTEN_AT = 1500;

  private static final int WRITE_ONLY = 1700;

  /** Groups of words lie at addresses that make for reads of equal length. */
  static String tags(Transport transport) {
    int step = transport.sbus() ? 1 : 2;
    var tags = new StringBuilder();
    for (int group = 0; group < 3; group++) {
      for (int i = 0; i < 4; i++) {
        String address = transport.word(200 * group + 10 + i * step + (i == 3 ? 2 : 0));
        tags.append(
            "{ name = w%d-%d, address = %s, type = int32, access = rw }\n"
                .formatted(group, i, address));
      }
    }
    return """
        min-interval = 0, max-words = 16
        tags = [
          %s
          { name = pair, address = %s, type = int32, length = 2, access = rw }
          { name = long, address = %s, type = int32, length = %d, access = rw }
          { name = in-word, address = "%s.3", access = rw }
          { name = bit0, address = %s, access = rw }
          { name = bit1, address = %s, access = rw }
          { name = command, address = %s, access = rw }
          { name = common, address = %s }
          { name = field, address = "%s.4-11", access = rw }
          { name = moved, address = %s, write-address = %s, type = int32, access = rw }
          { name = scaled, address = %s, type = int32, scale-exponent = %s }
          { name = blind, address = %s, type = int32, access = w }
          %s
        ]
        %s
        """
        .formatted(
            tags,
            transport.word(900),
            transport.word(1000),
            20 / step,
            transport.word(FLAG_WORD),
            transport.bit(5),
            transport.bit(6),
            transport.bit(900),
            transport.word(COMMON),
            transport.word(1250),
            transport.word(1400),
            transport.word(WRITTEN_AT),
            transport.word(1600),
            transport.word(1602),
            transport.word(WRITE_ONLY),
            transport.sbus() ? "" : "{ name = wide, address = holding 1802, access = rw }",
            transport.sbus() ? "" : "wide-registers = [holding 1800-1809]");
  }

  final String name;
  final List<ClientTag> items = new ArrayList<>();

  /** Raw addresses: parts of values, cells of two values, and cells that no tag has. */
  final List<ClientTag> raw = new ArrayList<>();

  final List<ClientTag> bulk = new ArrayList<>();
  final TrueValue common;

  /** The reads that it has served, while this is not null. */
  Set<Span> served;

  /** When the first request reached it in the silence under way, or -1. */
  long ignoringSince = -1;

  int ignoredVariables;

  /** The Reads and writes of clients that have no answer yet. */
  int openRequests;

  private final SimulationRun run;
  private final Random random;
  private final Mix<Trouble> troubles;
  private final SimulatedDevice slave;
  private final List<TrueValue> points = new ArrayList<>();
  private final TrueValue flagWord;
  private final TrueValue command;
  private final int hole;
  private final int longestRead;
  private final boolean wholeValuesOnly;
  private final boolean ignoresVariables;
  private final Verdict refusal;
  private final Verdict atHole;
  private Trouble trouble = Trouble.NONE;
  private int troubledAddress;
  private Span lastRequest;

  /**
   * Without a checksum, the NAK to a read of bits can look like silence. A known-good read follows.
   */
  private boolean seemedSilent;

  FaultyDevice(Device config, SimulatedDevice slave, SimulationRun run) {
    this.name = config.name();
    this.slave = slave;
    this.run = run;
    random = run.random;
    troubles = Mix.of(random, List.of(Trouble.values()).subList(1, Trouble.values().length));
    Transport transport = run.transport;
    hole = random.nextInt(3) == 0 ? 10 + random.nextInt(8) : -1;
    longestRead = random.nextInt(4) == 0 ? 4 + random.nextInt(3) : Integer.MAX_VALUE;
    wholeValuesOnly = !transport.sbus() && random.nextInt(3) == 0;
    ignoresVariables = random.nextBoolean();
    refusal = random.nextInt(3) == 0 ? Verdict.IGNORE : Verdict.REFUSE;
    atHole = random.nextInt(4) == 0 ? Verdict.FAIL : refusal;
    config.configuredTags().forEach(tag -> items.add(item(config, tag)));
    for (String address :
        List.of(
            transport.word(210), transport.word(211), transport.word(300), transport.word(419))) {
      raw.add(item(config, config.rawAccess().tag(address)));
    }
    raw.add(item(config, config.rawAccess().tag(transport.word(217) + ":int32")));
    raw.add(item(config, config.rawAccess().tag(transport.word(Math.max(hole, 1)))));
    for (int i = 0; run.large && name.equals("a") && i < 120; i++) {
      bulk.add(item(config, config.rawAccess().tag(transport.word(BULK + i))));
    }
    flagWord = item(config, config.rawAccess().tag(transport.word(FLAG_WORD))).points().get(0);
    command = named("command").points().get(0);
    common = named("common").points().get(0);
    items.forEach(this::change);
    slave.setDelay(Duration.ofMillis(1 + random.nextInt(19)));
    slave.setRule(this::judge);
    slave.observe(this::served);
  }

  ClientTag named(String tag) {
    return items.stream().filter(item -> item.tag().name().equals(tag)).findFirst().orElseThrow();
  }

  /** Any tag, but half of the time the one on which this run dwells. */
  ClientTag anyItem() {
    return random.nextBoolean() ? named(run.favourite) : run.pick(items);
  }

  /** Whether a read of whole values is never refused, once the troubles are over. */
  boolean servesAnyPlan() {
    return hole < 0 && longestRead == Integer.MAX_VALUE;
  }

  /** The status of a value that it does not serve. */
  boolean isRefusal(Quality quality) {
    return quality == Quality.CONFIGURATION_ERROR
        || (atHole == Verdict.FAIL && quality == Quality.DEVICE_FAILURE);
  }

  /** Whether a refusal costs the line a timeout. */
  boolean refusesBySilence() {
    return refusal == Verdict.IGNORE || run.transport.bareReplies();
  }

  boolean ignoresSomething() {
    return ignoresVariables || refusal == Verdict.IGNORE;
  }

  boolean isWell() {
    return trouble == Trouble.NONE;
  }

  /** The device's own program changes a value, or in a word of flags the other bits too. */
  void change(ClientTag item) {
    Span span = item.tag().span();
    if (item.tag().details().readable()
        && !item.points().contains(command)
        && !item.points().contains(common)) {
      int shift = 32 - span.area().cellBits();
      int[] cells = random.ints(span.count()).map(bits -> bits >>> shift).toArray();
      if (item.tag().exponent().isPresent()) {
        cells[cells.length - 1] = random.nextInt(4);
      }
      set(span, cells);
    }
  }

  void beginTrouble(long nanos) {
    if (trouble == Trouble.NONE) {
      trouble = troubles.draw();
      troubledAddress = items.get(random.nextInt(items.size())).tag().span().end() - 1;
      run.world.schedule(
          nanos,
          () -> {
            trouble = Trouble.NONE;
            ignoringSince = -1;
          });
    }
  }

  private ClientTag item(Device config, Tag tag) {
    List<TrueValue> elements = new ArrayList<>();
    int size = tag.codec().elementCells();
    for (int i = 0; i < tag.codec().length(); i++) {
      String address = run.transport.word(tag.address().offset() + i * size);
      elements.add(new TrueValue(name, config.rawAccess().tag(address + ":int32"), slave));
    }
    if (elements.isEmpty()) {
      elements.add(new TrueValue(name, tag, slave));
    }
    points.addAll(elements);
    boolean given = elements.stream().allMatch(point -> quirk(point.span) == Verdict.ACCEPT);
    return new ClientTag(this, tag, elements, given && tag.details().readable());
  }

  private Verdict judge(Span span, boolean write) {
    long now = run.world.nanoTime();
    if (trouble == Trouble.SILENT
        && ignoringSince < 0
        && !(write && span.start() == COMMON)
        && run.twoLinks.filter(TwoLinks::isTesting).isEmpty()) {
      ignoringSince = now;
    }
    run.require(
        write || span.start() != WRITE_ONLY, () -> "a write-only tag of " + name + " was read");
    run.require(
        span.start() > 0 || isVariable(span) || !name.equals(run.habits.unprobed),
        () -> name + " was probed");
    Verdict verdict = trouble(span);
    verdict = verdict == Verdict.ACCEPT ? quirk(span) : verdict;
    if (verdict != Verdict.ACCEPT) {
      // A read that is sent again may be refused, while its first answer is on the way.
      lastRequest = !write && span.equals(lastRequest) ? span : null;
      ignoredVariables += isVariable(span) && verdict == Verdict.IGNORE ? 1 : 0;
    }
    for (TrueValue point : points) {
      if (write || !span.contains(point.span)) {
        continue;
      }
      if (verdict == Verdict.ACCEPT) {
        point.lastServed = span;
        point.unservedSince = -1;
      } else if (point.unservedSince < 0 && trouble == Trouble.REFUSES_ALL && isPoll(span, point)) {
        point.unservedSince = now;
      }
    }
    seemedSilent =
        verdict == Verdict.REFUSE
            && run.transport.bareReplies()
            && (seemedSilent || span.area().holdsBits());
    return verdict;
  }

  private Verdict trouble(Span span) {
    boolean atAddress = span.start() <= troubledAddress && troubledAddress < span.end();
    return switch (trouble) {
      case NONE -> Verdict.ACCEPT;
      case SILENT -> Verdict.IGNORE;
      case REFUSES_ALL -> Verdict.REFUSE;
      case REFUSES_ONE_ADDRESS -> atAddress ? refusal : Verdict.ACCEPT;
      case LACKS_FUNCTION_AT_ONE_ADDRESS -> atAddress ? Verdict.UNSUPPORTED : Verdict.ACCEPT;
      case REFUSES_LONG_READS -> span.count() > 3 ? refusal : Verdict.ACCEPT;
      case FAILS_OFTEN -> random.nextBoolean() ? Verdict.FAIL : Verdict.ACCEPT;
    };
  }

  /** As far as a device can tell: rechecks ask for other spans, and clients for any. */
  private boolean isPoll(Span read, TrueValue point) {
    return read.equals(point.lastServed) && openRequests == 0 && !seemedSilent;
  }

  private Verdict quirk(Span span) {
    if (isVariable(span)) {
      return ignoresVariables ? Verdict.IGNORE : Verdict.ACCEPT;
    }
    if (span.area().holdsBits()) {
      return Verdict.ACCEPT;
    }
    if (wholeValuesOnly
        && span.start() > 200
        && span.start() < FLAG_WORD
        && (span.start() % 2 == 1 || span.count() % 2 == 1)) {
      return Verdict.REFUSE;
    }
    if (span.count() > longestRead) {
      return refusal;
    }
    return span.start() <= hole && hole < span.end() ? atHole : Verdict.ACCEPT;
  }

  private static boolean isVariable(Span span) {
    return !span.area().holdsBits()
        && !span.area().prefix().equals("R ")
        && !span.area().prefix().equals("holding ");
  }

  private void served(Span span, int[] cells, boolean write) {
    if (!write && served != null) {
      served.add(span);
    } else if (write && isVariable(span)) {
      run.ledger.methodCarriedOut(name);
    } else if (write && span.start() == WRITTEN_AT) {
      Span shown = named("moved").tag().span();
      slave.set(shown.area(), shown.start(), cells);
      written(shown, cells);
    } else if (write) {
      written(span, cells);
    }
    // The channel asks a gateway whether it is there without waiting for its other requests.
    if (!run.transport.hasGateway() || span.start() > 0) {
      lastRequest = write ? null : span;
    }
  }

  private void written(Span span, int[] cells) {
    if (span.equals(flagWord.span)) {
      checkOtherBits(cells[0]);
    }
    run.require(
        !span.equals(named("field").tag().span()) || span.equals(lastRequest),
        () -> "a field write to " + name + " did not follow the read of its word");
    refresh(span);
    int claimed = 0;
    for (ClientTag item : items) {
      for (TrueValue point : item.points()) {
        if (span.contains(point.span)) {
          claimed += point.span.count();
          run.ledger.carriedOut(point);
        }
      }
    }
    run.require(
        claimed == span.count(),
        () -> name + " was written at " + span + ", which is not whole values");
    if (span.contains(command.span)) {
      set(command.span, 0);
    }
  }

  /** They may be as old as the read before the write, and no older. */
  private void checkOtherBits(int word) {
    long since = run.world.nanoTime() - 2 * run.timeout;
    boolean fresh =
        flagWord.firstHeld(word | 8, since) >= 0 || flagWord.firstHeld(word & ~8, since) >= 0;
    run.require(
        fresh || run.host.outputHeldUntil() > since,
        () -> "a bit write to " + name + " put old values into the other bits");
    run.require(
        flagWord.span.equals(lastRequest),
        () -> "a bit write to " + name + " did not follow the read of its word");
  }

  private void set(Span span, int... cells) {
    slave.set(span.area(), span.start(), cells);
    refresh(span);
  }

  private void refresh(Span span) {
    for (TrueValue point : points) {
      if (point.span.overlaps(span)) {
        point.refresh(run.world.nanoTime());
      }
    }
  }
}
