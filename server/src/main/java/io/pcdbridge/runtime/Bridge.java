package io.pcdbridge.runtime;

import io.pcdbridge.access.AccessControl;
import io.pcdbridge.access.AuditLog;
import io.pcdbridge.capture.Captures;
import io.pcdbridge.config.Configuration;
import io.pcdbridge.config.Drivers;
import io.pcdbridge.core.link.Links;
import io.pcdbridge.core.link.SystemLinks;
import io.pcdbridge.history.History;
import io.pcdbridge.host.Brokers;
import io.pcdbridge.host.Problems;
import io.pcdbridge.opcua.UaServer;
import io.pcdbridge.opcua.redundancy.UaPair;
import io.pcdbridge.redundancy.Pair;
import io.pcdbridge.runtime.reload.Reloader;
import io.pcdbridge.scan.engine.Engine;
import io.pcdbridge.scan.traffic.FaultArchive;
import io.pcdbridge.settings.RedundancySettings;
import io.pcdbridge.settings.ReloadControl;
import io.pcdbridge.settings.ReloadOutcome;
import io.pcdbridge.settings.ReloadState;
import io.pcdbridge.settings.ServerSettings;
import io.pcdbridge.text.Quantities;
import io.pcdbridge.web.admin.AdminSources;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A running server: the engine on its links, and the services around it. */
public final class Bridge implements Reloader.Target, AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Bridge.class);

  private final Engine engine;
  private final ServiceList services;
  private final AccessControl access;
  private final Pair pair;
  private final String endpointUrl;
  private final Optional<String> pageUrl;
  private volatile ReloadState reloadState = new ReloadState(Instant.now(), "", List.of());
  private volatile ReloadControl reloadControl = ReloadControl.NONE;

  /** The one list of services. A new output is one more entry, before the pair's. */
  private Bridge(
      Configuration configuration,
      Engine engine,
      ServiceList services,
      FaultArchive faults,
      @Nullable PairService ofPair) {
    this.engine = engine;
    this.services = services;
    pair = ofPair == null ? Pair.SINGLE : ofPair.pair();
    Optional<RedundancySettings> redundancy = configuration.redundancy();
    ServerSettings settings = configuration.server();

    // Rights first: a user who loses them in a reload must not reach the tags that it adds.
    access = AccessControl.open(settings.accessRules(), settings.audit());
    services.add(Service.of(next -> applyRights(access, next), () -> {}));

    services.add(
        Service.of(
            next -> next.redundancy().equals(redundancy) ? List.of() : List.of("redundancy"),
            () -> {}));
    var problems = new Problems();
    var brokers = new Brokers();
    var history = new History();
    services.addWhen(
        Bridge::hasCapture, unused -> Captures.start(engine, Drivers.load(), problems)::close);

    services.addWhen(
        next -> next.history().enabled(),
        next -> new HistoryService(history, next.history(), engine, pair, redundancy));

    var alarms =
        AlarmService.start(configuration, engine, history, access.auditLog(), problems, pair);
    services.add(alarms);

    // Before the OPC UA server, which makes nodes for the brokers that there are.
    services.addWhen(
        next -> !next.mqtt().isEmpty(),
        next -> new MqttService(next, engine, access, brokers, problems, pair, redundancy));

    UaServer opcUa =
        UaServer.start(
            settings,
            engine,
            access,
            alarms.alarms(),
            history,
            brokers,
            redundancy.map(block -> new UaPair(pair, block)));
    services.add(Service.of(next -> opcUa.apply(next.server()), opcUa::close));
    endpointUrl = opcUa.endpointUrl();

    var web =
        new WebService(
            configuration.web(),
            engine,
            access,
            alarms.alarms(),
            opcUa,
            this::reloadState,
            history,
            problems,
            brokers,
            new AdminSources(opcUa.certificates(), this::confirm, faults),
            pair);
    services.add(web);
    pageUrl = web.url();
    if (ofPair != null) {
      ofPair.start(configuration, opcUa, access.auditLog(), history);
      services.add(ofPair);
    }
  }

  /** Returns once clients can connect. If it throws, nothing is left running. */
  public static Bridge start(Configuration configuration) {
    return start(configuration, links -> links);
  }

  /** The same, with simulated links in place of some real ones. */
  public static Bridge start(Configuration configuration, UnaryOperator<Links> through) {
    // Started twice by mistake, it must not become a second master, or replace the capture files.
    UaServer.requireFreePort(configuration.server());
    configuration.summaries().forEach(summary -> LOG.info("{}", summary));
    configuration.notes().forEach(note -> LOG.warn("{}", note));
    var services = new ServiceList(configuration);
    var links = new SystemLinks();
    services.add(links::close);
    // From the engine's start, since the first faults come before the page is up.
    var faults = new FaultArchive();
    Optional<FaultArchive> kept = Optional.of(faults).filter(any -> configuration.web().enabled());
    PairService ofPair = null;
    if (configuration.redundancy().isPresent()) {
      try {
        ofPair = PairService.open(configuration, through.apply(links), kept);
      } catch (RuntimeException e) {
        links.close();
        throw e;
      }
    }
    Engine engine =
        ofPair == null
            ? Engine.startKeeping(configuration.plant(), through.apply(links), kept)
            : ofPair.engine();
    try {
      var bridge = new Bridge(configuration, engine, services, faults, ofPair);
      LOG.info("serving {} at {}", Quantities.size(configuration.plant()), bridge.endpointUrl());
      return bridge;
    } catch (RuntimeException e) {
      if (ofPair != null) {
        services.add(ofPair);
      }
      services.close(engine::close);
      throw e;
    }
  }

  public String endpointUrl() {
    return endpointUrl;
  }

  /** Empty if the status page is disabled. */
  public Optional<String> pageUrl() {
    return pageUrl;
  }

  public Engine engine() {
    return engine;
  }

  public Pair pair() {
    return pair;
  }

  public ReloadState reloadState() {
    return reloadState;
  }

  /** The engine prepares the new plant, then the services change, and only then does the plant. */
  @Override
  public List<String> apply(Configuration configuration) {
    List<String> needRestart = new ArrayList<>();
    engine.apply(configuration.plant(), () -> needRestart.addAll(services.apply(configuration)));
    return needRestart;
  }

  @Override
  public void report(ReloadState state) {
    reloadState = state;
  }

  @Override
  public void confirmThrough(ReloadControl control) {
    reloadControl = control;
  }

  @Override
  public void audit(String user, String address, AuditLog.Event event) {
    access.auditLog().record(user, address, List.of(event));
  }

  /**
   * The engine stops before the services close, so that clients still learn how their last writes
   * ended.
   */
  @Override
  public void close() {
    services.close(engine::close);
  }

  private ReloadOutcome confirm(String version, String user, String address) {
    return reloadControl.confirm(version, user, address);
  }

  private static List<String> applyRights(AccessControl access, Configuration configuration) {
    access.apply(configuration.server().accessRules());
    return List.of();
  }

  private static boolean hasCapture(Configuration configuration) {
    return configuration.plant().channels().stream()
        .anyMatch(channel -> channel.recording().isPresent());
  }
}
