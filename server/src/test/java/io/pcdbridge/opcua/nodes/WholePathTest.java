package io.pcdbridge.opcua.nodes;

import static io.pcdbridge.opcua.Monitor.eventually;
import static io.pcdbridge.opcua.UaClient.node;
import static io.pcdbridge.opcua.UaClient.writing;
import static org.assertj.core.api.Assertions.assertThat;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ulong;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ushort;

import io.pcdbridge.config.ConfigurationReader;
import io.pcdbridge.config.Drivers;
import io.pcdbridge.core.link.PseudoTerminal;
import io.pcdbridge.core.sim.SimulatedDevice;
import io.pcdbridge.opcua.Monitor;
import io.pcdbridge.opcua.Rig;
import io.pcdbridge.opcua.UaClient;
import io.pcdbridge.plant.Channel;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.enumerated.TimestampsToReturn;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadValueId;
import org.eclipse.milo.opcua.stack.core.types.structured.WriteRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.WriteValue;
import org.junit.jupiter.api.Test;

/** What clients cost on the line, and what they can rely on there. */
class WholePathTest {
  @Test
  void twoClientsShareFourTelegramsAScanFor128RegistersAndThenCostNone() {
    Rig rig = Rig.shared(TestPlants.registers(128, ""));
    List<ReadValueId> all =
        IntStream.range(0, 128).mapToObj(i -> UaClient.valueOf("pcd.All.T" + i)).toList();
    List<UaClient> clients = List.of(rig.connect(), rig.connect());
    var monitors = new ArrayList<Monitor>();
    clients.forEach(
        client -> monitors.addAll(client.monitor(all, item -> item.setSamplingInterval(50))));
    eventually().until(() -> monitors.stream().noneMatch(monitor -> monitor.seen().isEmpty()));

    var reads = new CopyOnWriteArrayList<String>();
    rig.simulated("pcd").observe((span, cells, write) -> reads.add(span.toString()));
    long start = System.nanoTime();
    eventually().until(() -> reads.size() >= 24);
    int telegrams = reads.size();
    long scans = (System.nanoTime() - start) / 50_000_000 + 2;
    assertThat(Set.copyOf(reads))
        .containsExactlyInAnyOrder("R 0..31", "R 32..63", "R 64..95", "R 96..127");
    assertThat(telegrams).isLessThanOrEqualTo(4 * (int) scans);

    clients.forEach(UaClient::close);
    UaClient last = rig.connect();
    eventually().until(() -> last.read("pcd._status.WatchedTags").equals(uint(0)));
    assertThat(last.read("pcd@F0")).isEqualTo(false);
    reads.clear();
    // R 0 alone is the liveness probe.
    eventually().during(Duration.ofMillis(200)).until(() -> reads.stream().allMatch("R 0"::equals));
  }

  @Test
  void aWritePutsTheManualsBytesOnASerialLine() {
    try (PseudoTerminal terminal = PseudoTerminal.open()) {
      String plant =
          """
              channels = [{ name = line, protocol = sbus, link = "%s", timeout = 10s, devices = [
                { name = pcd, station = 10, tags = [{ name = Value, address = R 100, access = rw }] }
              ] }]
              """
              .formatted(terminal.address());
      Channel channel =
          new ConfigurationReader(Drivers.load())
              .parse(plant, Path.of("."))
              .plant()
              .channels()
              .get(0);
      var slave = Map.of(channel.devices().get(0).station(), new SimulatedDevice());
      var wire = new StringBuffer();
      terminal.serve(
          loop ->
              toMaster -> {
                Consumer<byte[]> toSlave =
                    channel.protocol().simulator(slave, loop).connect(toMaster);
                return bytes -> {
                  wire.append(
                      HexFormat.ofDelimiter("").withSuffix(" ").withUpperCase().formatHex(bytes));
                  toSlave.accept(bytes);
                };
              });

      Rig rig = Rig.shared(plant);
      assertThat(rig.connect().write("pcd.Value", 12345)).isEqualTo("Good");
      assertThat(wire).containsOnlyOnce("B5 00 0A 0E 05 00 64 00 00 30 39 C5 01 F8");
      rig.clear();
    }
  }

  @Test
  void threeStationsBehindAOneBufferGatewayLoseNoTelegram() {
    Rig rig =
        Rig.shared(
            """
            channels = [{ name = lan, protocol = sbus, link = "udp://simulator", in-flight = 4
              gateway { station = 3, baud = 4800, buffers = 1 }
              devices = [{ name = a, station = 4 }, { name = b, station = 5 }, { name = c, station = 6 }]
            }]
            """);
    UaClient client = rig.connect();
    List<String> stations = List.of("a", "b", "c");
    List<Monitor> monitors =
        client.monitor(
            stations.stream().map(s -> UaClient.valueOf(s + "@R1")).toList(), item -> {});
    for (int round = 1; round <= 2; round++) {
      for (int i = 0; i < 3; i++) {
        rig.set(stations.get(i), "R 1", 10 * round + i);
      }
      for (int i = 0; i < 3; i++) {
        monitors.get(i).awaitLatest(10 * round + i);
      }
    }
    assertThat(client.read("@Channels.lan.Timeouts")).isEqualTo(ulong(0));
    assertThat(client.read("@Channels.lan.Retries")).isEqualTo(ulong(0));
    monitors.forEach(monitor -> assertThat(monitor.seen()).hasOnlyElementsOfType(Integer.class));
  }

  @Test
  void aReadAfterAGoodWriteNeverReturnsTheOldValue() throws Exception {
    Rig rig =
        Rig.shared(
            TestPlants.pcd("raw-access = rw", "").replace("timeout =", "in-flight = 4, timeout ="));
    List<UaClient> clients = Stream.generate(rig::connect).limit(4).toList();
    var workers = new ArrayList<Callable<Void>>();
    for (int register = 0; register < 4; register++) {
      String id = "pcd@R" + register;
      UaClient writer = clients.get(register);
      UaClient reader = clients.get((register + 1) % 4);
      reader.monitor(id);
      workers.add(
          () -> {
            for (int value = 1; value <= 25; value++) {
              assertThat(writer.write(id, value)).isEqualTo("Good");
              DataValue read =
                  reader.milo().readValue(3_600_000, TimestampsToReturn.Neither, node(id));
              assertThat(UaClient.shown(read)).isEqualTo(value);
            }
            return null;
          });
    }
    ExecutorService pool = Executors.newCachedThreadPool();
    try {
      for (Future<Void> worker : pool.invokeAll(workers)) {
        worker.get();
      }
    } finally {
      pool.shutdown();
    }
  }

  @Test
  void aSlowDeviceHoldsUpNoOtherAndAWritePastItsTimeoutHintIsNeverSent() throws Exception {
    Rig rig = Rig.shared(TestPlants.USUAL);
    UaClient client = rig.connect();
    var held = new CountDownLatch(1);
    var release = new CompletableFuture<Void>();
    rig.simulated("boiler")
        .observe(
            (span, cells, write) -> {
              if (write) {
                held.countDown();
                release.join();
              }
            });
    try {
      var both =
          client
              .milo()
              .writeAsync(List.of(writing("boiler.Level", 1), writing("meter.Word", ushort(7))));
      held.await();
      eventually().until(() -> rig.get("meter", "holding 0", 1)[0] == 7);

      // The client gives up after its hint too, so the answer is seen in the server's log.
      try (var log = new RefusalLog()) {
        client
            .milo()
            .sendRequestAsync(
                new WriteRequest(
                    client.header(0, 50), new WriteValue[] {writing("boiler.Pump", true)}));
        eventually().until(() -> log.has("boiler.Pump"));
      }
      release.complete(null);
      assertThat(Stream.of(both.get().getResults()).map(UaClient::name))
          .containsExactly("Good", "Good");
      assertThat(client.read("boiler.Pump")).isEqualTo(false);
    } finally {
      release.complete(null);
    }
  }

  @Test
  void aFolderTooLargeForOneMessageComesInPages() {
    String name = "A".repeat(150);
    UaClient client =
        Rig.shared(TestPlants.registers(7000, "").replace("All.T", "All." + name)).connect();
    assertThat(client.children(node("pcd.All")).keySet())
        .containsExactlyElementsOf(IntStream.range(0, 7000).mapToObj(i -> name + i).toList());
  }
}
