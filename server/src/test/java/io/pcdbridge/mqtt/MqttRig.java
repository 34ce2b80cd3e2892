package io.pcdbridge.mqtt;

import static io.pcdbridge.opcua.Monitor.eventually;

import io.pcdbridge.config.Configuration;
import io.pcdbridge.config.ConfigurationReader;
import io.pcdbridge.config.Drivers;
import io.pcdbridge.host.BrokerStatus;
import io.pcdbridge.host.Brokers;
import io.pcdbridge.host.Problems;
import io.pcdbridge.opcua.Rig;
import io.pcdbridge.redundancy.Pair;
import io.pcdbridge.runtime.MqttService;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Predicate;

/**
 * The MQTT service on the shared {@link Rig}. In a text, {@code BROKER} stands for the quoted URL
 * of the {@link TestBroker}, and {@code ROOT} for a word that no other test has.
 */
public final class MqttRig implements AutoCloseable {
  private static final ConfigurationReader READER = new ConfigurationReader(Drivers.load());

  private final String root = "t" + UUID.randomUUID().toString().substring(0, 8);
  private final Path directory = Path.of("target", "mqtt-rig", root).toAbsolutePath();
  private final Brokers brokers = new Brokers();
  private final Problems problems = new Problems();
  private final List<AutoCloseable> others = new ArrayList<>();
  private final Rig rig;
  private String channels;
  private MqttService service;

  /** Starts the plant alone, so that a test can fill the devices first. */
  public MqttRig(String channels) {
    this.channels = channels;
    rig = Rig.shared(channels);
  }

  public Rig plant() {
    return rig;
  }

  public String root() {
    return root;
  }

  public Problems problems() {
    return problems;
  }

  /** Starts the service with what stands between the brackets of {@code mqtt}, or reloads it. */
  public void apply(String entries) {
    Configuration configuration =
        READER.parse(
            "server.data-dir = data\n"
                + channels.replace("//simulator", "//simulator.invalid:1")
                + "\nmqtt = ["
                + entries
                    .replace("ROOT", root)
                    .replace("BROKER", '"' + TestBroker.shared().url() + '"')
                + "]",
            directory);
    if (service == null) {
      service =
          new MqttService(
              configuration,
              rig.engine(),
              rig.access(),
              brokers,
              problems,
              Pair.SINGLE,
              Optional.empty());
    } else {
      service.apply(configuration);
    }
  }

  /** As the server does it: first the service, then the plant. */
  public void reload(String nextChannels, String entries) {
    channels = nextChannels;
    apply(entries);
    rig.reload(nextChannels);
  }

  /** An orderly stop. The next {@link #apply} starts again, on the same data directory. */
  public void stop() {
    if (service != null) {
      service.close();
      service = null;
    }
  }

  public BrokerStatus status(String name) {
    return brokers.named(name).orElseThrow();
  }

  public BrokerStatus await(String name, Predicate<BrokerStatus> wanted) {
    return eventually().until(() -> status(name), wanted);
  }

  /** A client that is closed with this rig. */
  public BrokerClient client(String... filters) {
    var client =
        new BrokerClient(
            List.of(filters).stream()
                .map(each -> each.replace("ROOT", root))
                .toArray(String[]::new));
    others.add(client);
    return client;
  }

  /** A relay that is closed with this rig. */
  public BrokerRelay relay() {
    var relay = new BrokerRelay();
    others.add(relay);
    return relay;
  }

  @Override
  public void close() throws Exception {
    stop();
    for (AutoCloseable other : others) {
      other.close();
    }
  }
}
