package io.pcdbridge.runtime;

import io.pcdbridge.access.AuditLog;
import io.pcdbridge.config.Configuration;
import io.pcdbridge.core.link.Links;
import io.pcdbridge.history.History;
import io.pcdbridge.history.StoredEvent;
import io.pcdbridge.opcua.UaServer;
import io.pcdbridge.redundancy.Handovers;
import io.pcdbridge.redundancy.Pair;
import io.pcdbridge.redundancy.PairRole;
import io.pcdbridge.redundancy.PairStatus;
import io.pcdbridge.redundancy.PlantControl;
import io.pcdbridge.redundancy.ServerIdentity;
import io.pcdbridge.redundancy.etcd.EtcdPair;
import io.pcdbridge.runtime.pair.HandoverRequests;
import io.pcdbridge.runtime.pair.ServingPair;
import io.pcdbridge.runtime.pair.SilenceHandover;
import io.pcdbridge.scan.DeviceStatus;
import io.pcdbridge.scan.LiveDevice;
import io.pcdbridge.scan.engine.Engine;
import io.pcdbridge.scan.engine.EngineUnderLease;
import io.pcdbridge.scan.traffic.FaultArchive;
import io.pcdbridge.settings.RedundancySettings;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/**
 * Joins the lease, the engine and the services. It is the last service, so it takes the lease only
 * when all others run, and gives it up before any of them stops.
 */
final class PairService implements Service {
  private final EtcdPair lease;
  private final EngineUnderLease engine;
  private final ServingPair pair;
  private final HandoverRequests requests;

  /** Of the thread that tells the listeners. */
  private boolean wasActive;

  private PairService(EtcdPair lease, EngineUnderLease engine, HandoverRequests requests) {
    this.lease = lease;
    this.engine = engine;
    this.requests = requests;
    pair = new ServingPair(lease.pair());
  }

  /** The engine starts on standby, and etcd is not asked yet. */
  static PairService open(Configuration configuration, Links links, Optional<FaultArchive> faults) {
    var requests = HandoverRequests.open(configuration.server().dataDir());
    EtcdPair lease = null;
    try {
      lease = EtcdPair.open(configuration.redundancy().orElseThrow());
      return new PairService(
          lease, EngineUnderLease.start(configuration.plant(), links, faults), requests);
    } catch (RuntimeException e) {
      if (lease != null) {
        lease.close();
      }
      requests.close();
      throw e;
    }
  }

  Engine engine() {
    return engine.engine();
  }

  Pair pair() {
    return pair;
  }

  /**
   * Begins to compete for the lease. Each change of role is an event for clients and the history.
   */
  void start(Configuration configuration, UaServer opcUa, AuditLog audit, History history) {
    ServerIdentity identity = opcUa.identity();
    Consumer<StoredEvent> events =
        event -> {
          history.record(event);
          opcUa.announce(event);
        };
    // After the services' own listeners, which take up the channels of the new role.
    engine().onReload(() -> pair.engineChanged(engine().isOnStandby()));
    pair.listen(status -> announce(status, identity, events));
    requests.answerWith(user -> Handovers.ask(pair, audit, user, "shell"));
    lease.start(new Control(), identity, configuration.plant());
    configuration
        .redundancy()
        .flatMap(RedundancySettings::handoverAfter)
        .ifPresent(after -> SilenceHandover.start(lease.loop(), pair, this::devices, after));
  }

  @Override
  public List<String> apply(Configuration configuration) {
    lease.apply(configuration.plant());
    return List.of();
  }

  @Override
  public void beforeEngineStops() {
    try (pair) {
      lease.close();
    }
  }

  @Override
  public void close() {
    requests.close();
  }

  private List<DeviceStatus> devices() {
    return engine().channels().stream()
        .flatMap(channel -> channel.devices().stream())
        .map(LiveDevice::status)
        .toList();
  }

  private void announce(PairStatus status, ServerIdentity identity, Consumer<StoredEvent> events) {
    boolean active = status.role() == PairRole.ACTIVE;
    if (active != wasActive) {
      wasActive = active;
      String message =
          "The server at %s is %s: %s"
              .formatted(identity.endpointUrl(), active ? "active" : "on standby", status.detail());
      events.accept(StoredEvent.ofRole(active, message, System.currentTimeMillis()));
    }
  }

  private final class Control implements PlantControl {
    @Override
    public void activate(BooleanSupplier leaseHolds) {
      engine.activate(leaseHolds);
    }

    @Override
    public CompletableFuture<Void> standBy() {
      return engine.standBy();
    }

    @Override
    public Duration longestReply() {
      return engine.longestReply();
    }
  }
}
