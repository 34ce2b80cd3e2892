package io.pcdbridge.guarantees;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.pcdbridge.config.ConfigurationReader;
import io.pcdbridge.config.Drivers;
import io.pcdbridge.core.link.SystemLinks;
import io.pcdbridge.scan.LiveDevice;
import io.pcdbridge.scan.Quality;
import io.pcdbridge.scan.Result;
import io.pcdbridge.scan.Write;
import io.pcdbridge.scan.engine.EngineUnderLease;
import java.io.IOException;
import java.net.ConnectException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import org.awaitility.core.ConditionFactory;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/**
 * The engine under a lease, with its own threads and real sockets. Nobody tells it of the lapse.
 */
@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class LapsedLeaseTest {
  private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();

  private final SystemLinks links = new SystemLinks();
  private final AtomicBoolean lease = new AtomicBoolean(true);
  private EngineUnderLease engine;

  @AfterEach
  void stop() {
    engine.engine().close();
    links.close();
  }

  @Test
  void theConnectionOfAnUnansweredWriteIsResetAndNoOtherIsMade() throws IOException {
    var device = new ScriptedDevice();
    device.follow(
        (request, reply) -> {
          if (request.writes()) {
            lease.set(false);
          } else {
            reply.accept(device.carryOut(request));
          }
        });
    try (var peer = new TcpPeer(Framings.tcp(device))) {
      start(
          """
          protocol = modbus, link = "%s", timeout = 10m
          devices = [ { name = d, station = 1
            tags = [ { name = V, address = holding 10, access = rw } ] } ]
          """
              .formatted(peer.link()));
      activate();

      var write = new Write(device().config().tags().get("V"), 5);
      Result result = device().write(List.of(write), Duration.ofMinutes(1)).join().get(0);

      assertThat(result.quality()).isEqualTo(Quality.TIMEOUT);
      assertThat(result.cause()).endsWith("this server has gone on standby");
      soon().until(() -> peer.last().isReset());
      engine.engine().close();
      assertThat(peer.accepted()).isEqualTo(1);
    }
  }

  @Test
  void onlyTheActiveServerListensForDevicesThatSendUnasked() throws IOException {
    int port;
    try (var free = new ServerSocket(0, 1, LOOPBACK)) {
      port = free.getLocalPort();
      start(
          """
          protocol = frames, link = "tcp-listen://127.0.0.1:%d", frame-length = 1
          devices = [ { name = d, tags = [ { name = V, address = byte 0 } ] } ]
          """
              .formatted(port));
    }
    assertThatThrownBy(() -> new Socket(LOOPBACK, port)).isInstanceOf(ConnectException.class);
    activate();

    try (Socket caller =
        soon().ignoreExceptions().until(() -> new Socket(LOOPBACK, port), any -> true)) {
      caller.getOutputStream().write(7);
      soon().until(() -> quality() == Quality.GOOD);

      lease.set(false);

      assertThat(quality()).isEqualTo(Quality.NO_COMMUNICATION);
      engine.standBy().join();
      assertThatThrownBy(() -> caller.getInputStream().read()).hasMessageContaining("reset");
      assertThatThrownBy(() -> new Socket(LOOPBACK, port)).isInstanceOf(ConnectException.class);
    }
  }

  private void start(String channel) {
    String text = "channels = [ { name = line, %s } ]".formatted(channel);
    var plant = new ConfigurationReader(Drivers.load()).parse(text, Path.of(".")).plant();
    engine = EngineUnderLease.start(plant, links, Optional.empty());
  }

  private void activate() {
    engine.activate(lease::get);
    soon().until(() -> !engine.engine().isOnStandby());
  }

  private Quality quality() {
    LiveDevice device = device();
    return device.read(device.config().configuredTags(), Duration.ZERO).join().get(0).quality();
  }

  private LiveDevice device() {
    return engine.engine().device("d").orElseThrow();
  }

  private static ConditionFactory soon() {
    return await().pollInterval(Duration.ofMillis(5)).atMost(Duration.ofSeconds(30));
  }
}
