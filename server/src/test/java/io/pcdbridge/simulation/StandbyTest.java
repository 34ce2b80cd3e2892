package io.pcdbridge.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import io.pcdbridge.core.driver.Span;
import io.pcdbridge.core.driver.Station;
import io.pcdbridge.core.link.Link;
import io.pcdbridge.core.link.LinkSettings;
import io.pcdbridge.core.link.Links;
import io.pcdbridge.core.sim.SimulatedDevice;
import io.pcdbridge.core.time.VirtualLoop;
import io.pcdbridge.plant.Channel;
import io.pcdbridge.plant.Plant;
import io.pcdbridge.plant.Tag;
import io.pcdbridge.scan.DeviceStatus;
import io.pcdbridge.scan.LiveDevice;
import io.pcdbridge.scan.PlantEvent;
import io.pcdbridge.scan.Quality;
import io.pcdbridge.scan.Result;
import io.pcdbridge.scan.Sample;
import io.pcdbridge.scan.TagSubscription;
import io.pcdbridge.scan.Write;
import io.pcdbridge.scan.engine.EngineUnderLease;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** One engine under a lease that the test holds. The package {@code pair} has two at random. */
class StandbyTest {
  private static final Result REFUSAL =
      new Result(Quality.NO_COMMUNICATION, "not sent: this server is on standby");

  @RegisterExtension final EngineLog log = new EngineLog();

  private final VirtualLoop loop = new VirtualLoop();
  private final HostThread watchdog = new HostThread(loop, new Random(0));
  private final HostThread changes = new HostThread(loop, new Random(0));
  private final SimulatedDevice slave = new SimulatedDevice();
  private final List<VirtualLink> links = new ArrayList<>();
  private final List<PlantEvent> events = new ArrayList<>();
  private final List<Span> written = new ArrayList<>();
  private Transport transport;
  private Plant plant;
  private EngineUnderLease engine;
  private TagSubscription subscription;
  private AtomicBoolean lease;
  private Sample shown;

  @ParameterizedTest
  @EnumSource(names = {"SBUS_DATA", "MODBUS_TCP"})
  void theStandbyOpensNoLinkAndRefusesAtOnceAlsoAfterAReload(Transport transport) {
    start(transport, "heartbeat { address = %s }".formatted(transport.word(50)));
    plant = plant("pause = 1ms", "");
    engine.engine().apply(plant);
    run(60_000);

    assertThat(write(1)).isCompletedWithValue(List.of(REFUSAL));
    var channel = engine.engine().channels().get(0);
    assertThat(
            channel.call(
                channel.config().protocol().methods().get(0), List.of(), VirtualPlant.PATIENCE))
        .isCompletedWithValue(REFUSAL);
    assertThat(links).hasSize(2).allMatch(link -> link.connections == 0);
    assertThat(shown().quality()).isEqualTo(Quality.NO_COMMUNICATION);
    assertThat(device().status().state()).isEqualTo(DeviceStatus.State.STANDBY);
    assertThat(device().badTags().count()).isZero();
    assertThat(channel.isOnStandby()).isTrue();
    assertThat(channel.status().link()).isEqualTo(Link.State.IDLE);
    assertThat(events).isEmpty();
    assertThat(log.lines()).isEmpty();
  }

  @Test
  void aSubscriptionGoesOnThroughEveryChangeAndNoValueOutlivesOne() {
    start(Transport.MODBUS_RTU, "");
    for (int round = 1; round <= 20; round++) {
      slave.set(tag().address().area(), 10, round);
      activate();
      assertThat(shown().value()).isEqualTo(round);
      assertThat(engine.engine().isOnStandby()).isFalse();

      lease.set(round % 2 == 0);
      CompletableFuture<?> closed = engine.standBy();
      run(20);
      assertThat(shown().quality()).isEqualTo(Quality.NO_COMMUNICATION);
      assertThat(engine.engine().isOnStandby()).isTrue();
      run(3000);
      assertThat(closed).isDone();
      assertThat(links).noneMatch(VirtualLink::isUp);
    }
    assertThat(events).isEmpty();
    assertThat(log.lines()).isEmpty();
  }

  @Test
  void aLapseIsFoundWhileOnlyTheChannelsThreadRuns() {
    start(Transport.MODBUS_TCP, "");
    activate();
    watchdog.hold(Duration.ofMinutes(1).toNanos());
    changes.hold(Duration.ofMinutes(1).toNanos());
    long requests = slave.requests();

    lease.set(false);
    var read = device().read(List.of(tag()), Duration.ofHours(1));

    assertThat(read.getNow(null).get(0).quality()).isEqualTo(Quality.NO_COMMUNICATION);
    assertThat(write(1)).isCompletedWithValue(List.of(REFUSAL));
    run(0);
    assertThat(shown().quality()).isEqualTo(Quality.NO_COMMUNICATION);
    assertThat(links).noneMatch(VirtualLink::isUp);
    lease.set(true);
    run(10_000);
    assertThat(slave.requests()).as("a lapse is final").isEqualTo(requests);
  }

  @ParameterizedTest
  @EnumSource(names = {"SBUS_DATA", "MODBUS_TCP_PIPELINED", "ETHER_SBUS_GATEWAY"})
  void anOrderlyStandByLetsTheWriteOnTheWireEndAndFailsTheNext(Transport transport) {
    var writes = startTwoWrites(transport);

    CompletableFuture<?> closed = engine.standBy();
    run(50);
    assertThat(writes.get(1)).isCompletedWithValue(List.of(REFUSAL));
    assertThat(closed).isNotDone();
    run(100);

    assertThat(writes.get(0)).isCompletedWithValue(List.of(Result.GOOD));
    assertThat(closed).isDone();
    assertNothingMoreIsWritten();
  }

  @ParameterizedTest
  @EnumSource(names = {"SBUS_DATA", "MODBUS_TCP_PIPELINED", "ETHER_SBUS_GATEWAY"})
  void anAcknowledgementAfterTheLapseSettlesNoWrite(Transport transport) {
    var writes = startTwoWrites(transport);
    // So that it is the acknowledgement which finds the lapse.
    watchdog.hold(Duration.ofMillis(200).toNanos());

    lease.set(false);
    run(200);
    CompletableFuture<?> closed = engine.standBy();

    Result first = writes.get(0).getNow(null).get(0);
    assertThat(first.quality()).isEqualTo(Quality.TIMEOUT);
    assertThat(first.cause()).contains("outcome unknown", "standby");
    assertThat(writes.get(1)).isCompletedWithValue(List.of(REFUSAL));
    assertThat(closed).as("while a reply may come").isNotDone();
    run(engine.longestReply().toMillis() + 1);
    assertThat(closed).isDone();
    assertNothingMoreIsWritten();
  }

  @Test
  void aNumberedReadDoesNotHoldUpAHandover() {
    start(Transport.MODBUS_TCP, "");
    activate();
    slave.setRule((span, write) -> SimulatedDevice.Verdict.IGNORE);
    var read = device().read(List.of(tag()), Duration.ZERO);
    run(10);

    CompletableFuture<?> closed = engine.standBy();
    run(0);

    assertThat(closed).isDone();
    assertThat(read.getNow(null).get(0).quality()).isEqualTo(Quality.NO_COMMUNICATION);
  }

  @ParameterizedTest
  @CsvSource({"MODBUS_TCP, 1000, 1001", "MODBUS_RTU, 2250, 2350", "MODBUS_TCP_GATEWAY, 3200, 3400"})
  void theLongestReplyCountsTheWireTheQuietTimeAndAGatewaysQueue(
      Transport transport, long least, long most) {
    start(transport, "");

    assertThat(engine.longestReply().toMillis()).isBetween(least, most);
  }

  /** The first is in the device, whose reply takes 100 ms. */
  private List<CompletableFuture<List<Result>>> startTwoWrites(Transport transport) {
    start(transport, "");
    activate();
    slave.setDelay(Duration.ofMillis(100));
    var writes = List.of(write(1), write(2));
    while (written.isEmpty()) {
      loop.step();
    }
    return writes;
  }

  private void assertNothingMoreIsWritten() {
    activate();
    run(60_000);
    assertThat(shown().value()).isEqualTo(1);
    assertThat(written).hasSize(1);
    assertThat(events).isEmpty();
  }

  private void start(Transport chosen, String deviceKeys) {
    transport = chosen;
    plant = plant("", deviceKeys);
    slave.observe((span, cells, write) -> written.addAll(write ? List.of(span) : List.of()));
    engine = new EngineUnderLease(plant, this::attach, watchdog, changes, Optional.empty());
    engine.engine().onEvent(events::add);
    subscription =
        TagSubscription.matching(
            engine.engine(), (path, tag) -> true, Duration.ofSeconds(10), 100, Clock.systemUTC());
  }

  private Plant plant(String channelKeys, String deviceKeys) {
    String device =
        "{ name = a, station = 2, tags = [ { name = v, address = %s, access = rw } ]\n%s }"
            .formatted(transport.word(10), deviceKeys);
    return VirtualPlant.parse(transport, "", channelKeys, device);
  }

  private Links.Attachment attach(String name, LinkSettings settings) {
    Channel channel = plant.channels().get(0);
    Map<Station, SimulatedDevice> slaves = Map.of(channel.devices().get(0).station(), slave);
    var link =
        new VirtualLink(
            loop, transport, settings.format(), channel.protocol().simulator(slaves, loop));
    links.add(link);
    return new Links.Attachment(link, loop);
  }

  private void activate() {
    lease = new AtomicBoolean(true);
    engine.activate(lease::get);
    run(1000);
  }

  private CompletableFuture<List<Result>> write(int value) {
    return device().write(List.of(new Write(tag(), value)), Duration.ofHours(1));
  }

  private Sample shown() {
    subscription.poll(100).forEach(update -> shown = update.sample());
    return shown;
  }

  private LiveDevice device() {
    return engine.engine().device("a").orElseThrow();
  }

  private Tag tag() {
    return device().config().tags().get("v");
  }

  private void run(long millis) {
    loop.advance(Duration.ofMillis(millis));
  }
}
