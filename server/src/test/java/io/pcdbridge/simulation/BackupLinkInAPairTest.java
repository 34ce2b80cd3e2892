package io.pcdbridge.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import io.pcdbridge.core.link.LinkSettings;
import io.pcdbridge.core.link.Links;
import io.pcdbridge.core.sim.SimulatedDevice;
import io.pcdbridge.core.sim.Simulator;
import io.pcdbridge.core.time.VirtualLoop;
import io.pcdbridge.plant.Channel;
import io.pcdbridge.plant.Plant;
import io.pcdbridge.scan.engine.EngineUnderLease;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The lease of a pair holds for both links of a channel, and for their tests. */
class BackupLinkInAPairTest {
  private static final Transport TRANSPORT = Transport.MODBUS_RTU;

  @RegisterExtension final EngineLog log = new EngineLog();

  private final VirtualLoop loop = new VirtualLoop();
  private final SimulatedDevice slave = new SimulatedDevice();
  private final List<VirtualLink> links = new ArrayList<>();
  private final Plant plant =
      VirtualPlant.parse(
          TRANSPORT,
          "",
          TRANSPORT.asBackup("") + "timeout = 200ms, backup-test = 100ms, failback-after = 300ms",
          VirtualPlant.devices(1, ""));

  /** The term ends at each step of a test, of going over and of going back. */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void nothingIsSentOnEitherLinkOnceTheTermHasEnded(boolean lapses) {
    var engine = new EngineUnderLease(plant, this::attach, loop, loop, Optional.empty());
    loop.advance(Duration.ofSeconds(30));
    assertThat(links).hasSize(2).allMatch(link -> link.connections == 0);

    long changes = 0;
    for (int millis = 0; millis < 3000; millis += 100) {
      var lease = new AtomicBoolean(true);
      engine.activate(lease::get);
      loop.advance(Duration.ofMillis(100));
      VirtualLink first = links.get(links.size() - 2);
      first.unplug(true);
      loop.schedule(Duration.ofMillis(700).toNanos(), () -> first.unplug(false));
      loop.advance(Duration.ofMillis(millis));
      changes = engine.engine().channels().get(0).status().backup().orElseThrow().changes();

      links.forEach(link -> link.onRequest = request -> fail());
      lease.set(!lapses);
      CompletableFuture<?> closed = engine.standBy();
      loop.advance(Duration.ofSeconds(1));

      assertThat(closed).as("after %d ms", millis).isDone();
      assertThat(links).noneMatch(VirtualLink::isUp);
    }
    assertThat(changes).isEqualTo(2);
  }

  private static byte[] fail() {
    throw new AssertionError("a request was sent after the term had ended");
  }

  private Links.Attachment attach(String name, LinkSettings settings) {
    Channel channel = plant.channels().get(0);
    Simulator devices =
        channel.protocol().simulator(Map.of(channel.devices().get(0).station(), slave), loop);
    var first = new VirtualLink(loop, TRANSPORT, settings.format(), devices);
    var backup = new VirtualLink(loop, TRANSPORT, settings.format(), devices);
    first.backup = backup;
    links.addAll(List.of(first, backup));
    return new Links.Attachment(first, loop, Optional.of(backup));
  }
}
