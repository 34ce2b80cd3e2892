package io.pcdbridge.commissioning;

import io.pcdbridge.core.driver.Protocol;
import io.pcdbridge.core.value.ValueType;
import io.pcdbridge.plant.Channel;
import io.pcdbridge.plant.Tag;
import io.pcdbridge.scan.DeviceStatus;
import io.pcdbridge.scan.LiveDevice;
import io.pcdbridge.scan.Sample;
import io.pcdbridge.text.SafeText;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** Asks single stations of one line whether they are there, and who they are. */
final class StationProber implements AutoCloseable {
  /** A numbered request can wait twice as long at the same pace, since no guard follows it. */
  private static final Duration BRIEF = Duration.ofMillis(100);

  private static final Duration PATIENCE = Duration.ofSeconds(1);

  /** Longer than a gateway usually takes to report a silent unit. */
  private static final Duration NUMBERED_PATIENCE = Duration.ofMillis(1500);

  /** A line with constant noise never becomes silent. */
  private static final int MOST_WAITS = 8;

  /** Who replied to a probe. */
  enum Reply {
    STATION,
    /** A gateway, to say that the station is silent. */
    GATEWAY,
    NOBODY
  }

  private final LineOptions keys;
  private final Channel channel;
  private final Optional<Duration> timeout;
  private final TrafficDiagnosis diagnosis;
  private final ToolEngine session;
  private Duration roundTrip = Duration.ZERO;
  private long quietAt;
  private long straysSeen;
  private int seats;

  StationProber(
      LineOptions keys,
      Optional<Duration> timeout,
      TrafficDiagnosis diagnosis,
      Function<Channel, ToolEngine> opener) {
    this.keys = keys;
    this.timeout = timeout;
    this.diagnosis = diagnosis;
    channel = keys.readChannel();
    straysSeen = diagnosis.strays();
    session = opener.apply(channel);
    quietAt = now();
  }

  long now() {
    return session.now();
  }

  Protocol protocol() {
    return channel.protocol();
  }

  /** How long the slowest station that can be found may take. */
  Duration patience() {
    Duration least = protocol().numbered() ? NUMBERED_PATIENCE : PATIENCE;
    return longer(least, timeout.orElse(BRIEF).multipliedBy(2));
  }

  Reply ask(int station, boolean patiently) {
    LiveDevice device =
        useDevice(station, patiently ? longer(patience(), brief(station)) : brief(station));
    session.waitUntil(
        () ->
            device.status().state() != DeviceStatus.State.UNTRIED || session.outage().isPresent());
    Optional<String> outage = session.outage();
    if (outage.isPresent()) {
      throw ToolException.failed(
          OptionWording.forOptions(outage.get()), TrafficDiagnosis.aboutSharing(channel));
    }
    DeviceStatus status = device.status();
    if (status.online()) {
      roundTrip = status.roundTrip();
      return Reply.STATION;
    }
    if (status.counters().timeouts() == 0) {
      return Reply.GATEWAY;
    }
    if (!patiently) {
      expectLateReply();
    }
    return Reply.NOBODY;
  }

  /** Keeps the line quiet until no reply to an earlier request can be on its way. */
  void outwait() {
    boolean unsettled = now() - quietAt < 0;
    for (int waits = 0; unsettled && waits < MOST_WAITS; waits++) {
      long before = diagnosis.strays();
      session.listen(patience());
      unsettled = diagnosis.strays() > before;
    }
  }

  /** Whether bytes that nothing explains have come since this was last asked. */
  boolean heardStrays() {
    long before = straysSeen;
    straysSeen = diagnosis.strays();
    return straysSeen > before;
  }

  /** The timeout that the station which has just answered needs, if the usual one is too tight. */
  Optional<Duration> neededTimeout(int station) {
    Duration ample = Duration.ofMillis((roundTrip.toMillis() * 2 / 100 + 1) * 100);
    return Optional.of(ample).filter(needed -> needed.compareTo(usualTimeout(station)) > 0);
  }

  /** The identification of the station that has just answered, as "Model D1M22". */
  List<String> identity(int station) {
    LiveDevice device = useDevice(station, longer(brief(station), roundTrip).multipliedBy(2));
    List<Tag> texts =
        device.config().tags().values().stream()
            .filter(tag -> tag.details().origin() == Tag.Origin.DRIVER)
            .filter(tag -> tag.codec().type() == ValueType.STRING)
            .toList();
    List<Sample> samples = session.result(device.read(texts, Duration.ZERO));
    if (device.status().counters().timeouts() > 0) {
      expectLateReply();
    }
    List<String> facts = new ArrayList<>();
    for (int i = 0; i < texts.size(); i++) {
      if (samples.get(i).value() instanceof String text && !text.isBlank()) {
        String name = texts.get(i).name();
        facts.add(name.substring(name.lastIndexOf('.') + 1) + " " + SafeText.line(text.strip()));
      }
    }
    return facts;
  }

  @Override
  public void close() {
    session.close();
  }

  private void expectLateReply() {
    quietAt = now() + patience().toNanos();
  }

  /**
   * A gateway is busy with a silent station for as long as it takes, so that is never cut short.
   */
  private Duration brief(int station) {
    return timeout.orElseGet(
        () ->
            keys.station(station).behindGateway()
                ? usualTimeout(station)
                : BRIEF.multipliedBy(protocol().numbered() ? 2 : 1));
  }

  private Duration usualTimeout(int station) {
    return Duration.ofNanos(keys.station(station).probe().timing().timeout());
  }

  /** Under a new name each time, so that the engine takes it for a new device. */
  private LiveDevice useDevice(int station, Duration wait) {
    LineOptions device =
        keys.withDevice("station", station).withDevice("timeout", wait.toNanos() / 1000 + "us");
    return session.useDevice(device.read("probe-" + ++seats).devices().get(0));
  }

  private static Duration longer(Duration one, Duration other) {
    return one.compareTo(other) >= 0 ? one : other;
  }
}
