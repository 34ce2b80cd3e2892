package io.pcdbridge.mqtt;

import io.pcdbridge.host.BrokerStatus.State;
import io.pcdbridge.settings.MqttSettings;
import io.pcdbridge.text.SafeText;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps one broker connected, and knows its state. For that broker's thread alone. */
final class BrokerSession implements BrokerConnector.Listener {
  private static final Logger LOG = LoggerFactory.getLogger(BrokerSession.class);
  private static final long FIRST_PAUSE = Duration.ofMillis(250).toNanos();
  private static final long LONGEST_PAUSE = Duration.ofSeconds(5).toNanos();

  /** After a shorter connection the pause goes on growing, as when two clients share an id. */
  private static final long STABLE = Duration.ofSeconds(10).toNanos();

  private static final long WARNING_INTERVAL = Duration.ofMinutes(1).toNanos();

  private final MqttSettings settings;
  private final BrokerConnector connector;
  private final PayloadFormat format;
  private final Runnable step;
  private final BooleanSupplier active;
  private final CompletableFuture<Void> ended = new CompletableFuture<>();
  private @Nullable BrokerConnection connection;
  private State state = State.CONNECTING;
  private Instant since = Instant.now();
  private String lastError = "";
  private String lastWarning = "";
  private boolean attempting;
  private boolean stopping;
  private long pause = FIRST_PAUSE;
  private long nextAttempt = System.nanoTime();
  private long nextRefusalWarning = System.nanoTime();
  private long connectedAt;
  private long connections;
  private long published;
  private long refused;

  /** Runs {@code step} after anything that may let changes flow, or stop them. */
  BrokerSession(
      MqttSettings settings,
      BrokerConnector connector,
      PayloadFormat format,
      Runnable step,
      BooleanSupplier active) {
    this.active = active;
    this.settings = settings;
    this.connector = connector;
    this.format = format;
    this.step = step;
  }

  void connectIfDue(long now) {
    if (!attempting && !stopping && now - nextAttempt >= 0) {
      attempting = true;
      connector.connect(this);
    }
  }

  /** The connection, if changes may be published on it now. */
  @Nullable BrokerConnection ready() {
    if (connection == null) {
      return null;
    }
    boolean ready = format.isReady();
    enter(ready ? State.ONLINE : State.WAITING);
    if (!ready && !format.waitsFor().isEmpty()) {
      lastError = SafeText.line(format.waitsFor());
    }
    return ready ? connection : null;
  }

  void tick() {
    if (connection != null && !stopping) {
      format.tick();
    }
  }

  /** After a fault of our own, a new connection starts from a known state. */
  void restart(String reason) {
    if (connection != null) {
      connection.closeWithWill(reason);
    }
  }

  /** Says the last words, and completes when the connection has ended. */
  CompletableFuture<Void> stop() {
    stopping = true;
    BrokerConnection open = connection;
    if (open == null) {
      ended.complete(null);
    } else {
      format.stopping();
      open.close("the server has stopped");
    }
    return ended;
  }

  /** Without last words, which might now overwrite the partner's. */
  void abandon() {
    stopping = true;
    BrokerConnection open = connection;
    connection = null;
    if (open != null) {
      open.cut("this server has lost the lease");
    }
  }

  @Override
  public boolean mayLogIn() {
    return active.getAsBoolean();
  }

  @Override
  public OutgoingMessage will() {
    return format.will();
  }

  @Override
  public void connected(BrokerConnection opened) {
    if (stopping || !active.getAsBoolean()) {
      opened.close("the server has stopped");
      return;
    }
    connection = opened;
    connectedAt = System.nanoTime();
    connections++;
    LOG.info(
        "mqtt {}: connected to {} with MQTT {}",
        settings.name(),
        settings.endpoint(),
        opened.isMqtt5() ? "5" : "3.1.1");
    format.connected(opened);
    step.run();
  }

  @Override
  public void received(IncomingMessage message) {
    if (connection != null) {
      format.received(message);
      step.run();
    }
  }

  @Override
  public void drained() {
    step.run();
  }

  @Override
  public void sent() {
    published++;
  }

  @Override
  public void refused(String cause) {
    refused++;
    lastError = SafeText.line(cause);
    long now = System.nanoTime();
    if (now - nextRefusalWarning >= 0) {
      nextRefusalWarning = now + WARNING_INTERVAL;
      LOG.warn("mqtt {}: {} ({} so far)", settings.name(), lastError, refused);
    }
  }

  @Override
  public void closed(String cause) {
    long now = System.nanoTime();
    boolean wasConnected = connection != null;
    if (wasConnected && now - connectedAt > STABLE) {
      pause = FIRST_PAUSE;
    }
    nextAttempt = now + pause;
    pause = Math.min(2 * pause, LONGEST_PAUSE);
    attempting = false;
    connection = null;
    enter(State.OFFLINE);
    format.disconnected();
    if (stopping) {
      ended.complete(null);
      return;
    }
    lastError = SafeText.line(cause);
    if (wasConnected || !lastError.equals(lastWarning)) {
      lastWarning = lastError;
      LOG.warn("mqtt {}: no connection to {}: {}", settings.name(), settings.endpoint(), lastError);
    }
    step.run();
  }

  State state() {
    return state;
  }

  Instant since() {
    return since;
  }

  String lastError() {
    return lastError;
  }

  long connections() {
    return connections;
  }

  long published() {
    return published;
  }

  long refusedMessages() {
    return refused;
  }

  private void enter(State next) {
    if (state != next) {
      state = next;
      since = Instant.now();
    }
  }
}
