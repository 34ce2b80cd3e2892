package io.pcdbridge.opcua;

import io.pcdbridge.access.AccessControl;
import io.pcdbridge.access.AccessRules;
import io.pcdbridge.access.ClientSession;
import io.pcdbridge.access.Role;
import io.pcdbridge.access.TagWriter;
import io.pcdbridge.access.trust.ClientCertificates;
import io.pcdbridge.alarm.Alarms;
import io.pcdbridge.core.time.Unfailing;
import io.pcdbridge.history.History;
import io.pcdbridge.history.StoredEvent;
import io.pcdbridge.host.Brokers;
import io.pcdbridge.host.HostName;
import io.pcdbridge.host.StartException;
import io.pcdbridge.opcua.connection.ClientConnections;
import io.pcdbridge.opcua.connection.Listener;
import io.pcdbridge.opcua.connection.MessageLimits;
import io.pcdbridge.opcua.event.PlainEvent;
import io.pcdbridge.opcua.history.HistoryServices;
import io.pcdbridge.opcua.nodes.PlantNamespace;
import io.pcdbridge.opcua.redundancy.KnownPartner;
import io.pcdbridge.opcua.redundancy.RedundancyNodes;
import io.pcdbridge.opcua.redundancy.UaPair;
import io.pcdbridge.opcua.security.Certificates;
import io.pcdbridge.opcua.security.ClientTrust;
import io.pcdbridge.opcua.security.ClientWarnings;
import io.pcdbridge.opcua.security.Logins;
import io.pcdbridge.opcua.security.OwnHosts;
import io.pcdbridge.opcua.security.RequestAuditor;
import io.pcdbridge.opcua.security.Rights;
import io.pcdbridge.opcua.security.ServerCertificate;
import io.pcdbridge.opcua.security.ServerKeys;
import io.pcdbridge.opcua.security.TrustDecisions;
import io.pcdbridge.opcua.service.GuardedServer;
import io.pcdbridge.opcua.service.MiloLimits;
import io.pcdbridge.opcua.service.UaServiceSets;
import io.pcdbridge.redundancy.Pair;
import io.pcdbridge.redundancy.ServerIdentity;
import io.pcdbridge.scan.LivePlant;
import io.pcdbridge.settings.ServerSettings;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.sdk.server.OpcUaServerConfig;
import org.eclipse.milo.opcua.sdk.server.Session;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.LocalizedText;
import org.eclipse.milo.opcua.stack.core.types.structured.BuildInfo;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The OPC UA server in front of a running plant. */
public final class UaServer implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(UaServer.class);
  private static final String NAME = "pcdbridge";
  private static final String PRODUCT_URI = "urn:pcdbridge";
  private static final Duration LAST_WRITES = Duration.ofSeconds(3);

  private static final ExecutorService WORKERS = new Workers();

  private final ServerSettings started;
  private final ClientConnections connections;
  private final Listener listener;
  private final Rights rights;
  private final ClientTrust trust;
  private final Endpoints endpoints;
  private final GuardedServer server;
  private final Sessions sessions;
  private final TrustDecisions decisions;
  private final ServerCertificate certificate;
  private final Deque<Runnable> stops = new ArrayDeque<>();
  private final Pair pair;
  private final @Nullable KnownPartner partner;
  private AccessRules appliedRules;
  private Runnable showHistory = () -> {};

  private UaServer(
      ServerSettings settings,
      AccessControl access,
      Listener listener,
      ClientConnections connections,
      ClientWarnings clientWarnings,
      Optional<UaPair> ofPair)
      throws IOException {
    pair = ofPair.map(UaPair::pair).orElse(Pair.SINGLE);
    KnownPartner known =
        ofPair.isEmpty() ? null : new KnownPartner(ofPair.get(), settings.dataDir());
    partner = known;
    this.started = settings;
    this.listener = listener;
    this.connections = connections;
    rights = new Rights(access);
    appliedRules = access.rules();
    trust = new ClientTrust(settings.dataDir(), clientWarnings);
    var auditor = new RequestAuditor(access.auditLog());
    var keys = new ServerKeys(settings, ofPair.isPresent());
    endpoints = new Endpoints(settings, listener.port());
    String version =
        Objects.requireNonNullElse(UaServer.class.getPackage().getImplementationVersion(), "dev");
    OpcUaServerConfig config =
        OpcUaServerConfig.builder()
            .setApplicationName(LocalizedText.english(NAME))
            .setApplicationUri(keys.applicationUri())
            .setProductUri(PRODUCT_URI)
            .setBuildInfo(
                new BuildInfo(PRODUCT_URI, NAME, NAME, version, version, DateTime.MIN_VALUE))
            .setEndpoints(endpoints)
            .setCertificateManager(keys.manager(trust))
            .setIdentityValidator(Logins.validator(rights, trust, clientWarnings))
            .setRoleMapper(rights)
            .setExecutor(WORKERS)
            .setLimits(new MiloLimits(settings.limits()))
            .setEncodingLimits(MessageLimits.USUAL)
            .build();
    server =
        new GuardedServer(
            config,
            listener,
            rights,
            new UaServiceSets(
                settings.limits(),
                auditor,
                clientWarnings,
                known == null ? Optional::empty : known::get),
            clientWarnings);
    sessions = new Sessions(server.getSessionManager(), rights);
    decisions = new TrustDecisions(trust, sessions::active);
    certificate = keys.await();
    offerLogins(settings);
    server.setLenientWrites(settings.lenientWrites());
  }

  /**
   * Returns once clients can connect.
   *
   * @throws StartException if the port or the keys are not available
   */
  public static UaServer start(
      ServerSettings settings,
      LivePlant plant,
      AccessControl access,
      Alarms alarms,
      History history) {
    return start(settings, plant, access, alarms, history, new Brokers(), Optional.empty());
  }

  /**
   * The same with nodes for the brokers, whose list is read now and at each reload, and for a pair.
   */
  public static UaServer start(
      ServerSettings settings,
      LivePlant plant,
      AccessControl access,
      Alarms alarms,
      History history,
      Brokers brokers,
      Optional<UaPair> ofPair) {
    var clientWarnings = new ClientWarnings();
    var connections =
        new ClientConnections(
            settings.limits(),
            clientWarnings,
            () -> ofPair.filter(UaPair::refusesClients).isPresent());
    var listener = new Listener(settings.bind(), settings.port(), connections);
    try {
      var running = new UaServer(settings, access, listener, connections, clientWarnings, ofPair);
      running.serve(plant, access.writer(), alarms, history, brokers, clientWarnings);
      return running;
    } catch (IOException e) {
      listener.unbind();
      throw StartException.ofDataFile(e);
    } catch (RuntimeException e) {
      listener.unbind();
      throw e;
    }
  }

  /** Throws a {@link StartException} if the port cannot be had now. */
  public static void requireFreePort(ServerSettings settings) {
    Listener.requireFree(settings.bind(), settings.port());
  }

  /** Where a client on this machine finds the server. */
  public String endpointUrl() {
    return OwnHosts.local(started).url(listener.port());
  }

  /** What the partner tells its clients about this server. */
  public ServerIdentity identity() {
    return new ServerIdentity(certificate.applicationUri(), endpoints.urls().get(0));
  }

  /** Sends an event that does not come from the plant to the clients. */
  public void announce(StoredEvent event) {
    server.getEventNotifier().delivery().send(() -> List.of(PlainEvent.of(event)), false);
  }

  /** The names by which clients are told to reach this machine, and its own. */
  public List<String> hostNames() {
    return Stream.concat(OwnHosts.names(started).stream(), Stream.of(HostName.get())).toList();
  }

  /**
   * Call it after {@link AccessControl#apply}. It ends the sessions whose role has shrunk or whose
   * password or certificate has changed, and offers the new ways to log in.
   *
   * @return the keys, such as {@code server.port}, whose new value counts only after a restart
   */
  public synchronized List<String> apply(ServerSettings changed) {
    sessions.endDemoted(appliedRules);
    appliedRules = changed.accessRules();
    server.getEventNotifier().followRights();
    offerLogins(changed);
    server.setLenientWrites(changed.lenientWrites());
    showHistory.run();
    return changed.keysNeedingRestart(started);
  }

  /** Oldest first. */
  public List<ClientSession> clients() {
    return sessions.clients();
  }

  public ServerCertificate certificate() {
    return certificate;
  }

  public ClientCertificates certificates() {
    return decisions;
  }

  /** Waits a moment for writes and calls under way, so that their clients learn the outcome. */
  @Override
  public synchronized void close() {
    connections.drain(LAST_WRITES);
    server.shutdown().join();
    while (!stops.isEmpty()) {
      stops.pop().run();
    }
  }

  private void serve(
      LivePlant plant,
      TagWriter writer,
      Alarms alarms,
      History history,
      Brokers brokers,
      ClientWarnings clientWarnings) {
    var namespace = new PlantNamespace(server, plant, rights, writer, alarms, brokers, pair);
    namespace.startup();
    stops.push(namespace::shutdown);
    var historyServices =
        new HistoryServices(server, history, rights, namespace::find, clientWarnings);
    stops.push(historyServices::close);
    showHistory = historyServices::showCapabilities;
    showHistory.run();
    if (partner != null) {
      RedundancyNodes.addTo(server, pair, partner);
      stops.push(pair.listen(status -> dismissIfRefusing()));
      stops.push(pair.listen(partner::remember));
    }
    server.startup().join();
    Future<?> sweeps =
        server
            .getScheduledExecutorService()
            .scheduleWithFixedDelay(
                Unfailing.task("a sweep of the sessions", this::sweep), 1, 1, TimeUnit.SECONDS);
    stops.push(() -> sweeps.cancel(false));
    LOG.info(
        "serving {} with the certificate of thumbprint {}",
        String.join(", ", endpoints.urls()),
        Certificates.thumbprint(certificate.certificate()));
    certificate.warnings(started, Instant.now()).forEach(LOG::warn);
  }

  private void offerLogins(ServerSettings settings) {
    endpoints.offer(certificate.certificate(), settings);
    server.resetEndpointDescriptionCache();
    if (settings.users().isEmpty() && settings.anonymous() == Role.NONE) {
      LOG.warn(
          "nobody can log in yet. Run `pcdbridge passwd`, and put the hash it prints into the configuration: "
              + "server { users = [ { name = scada, password-hash = \"HASH\", role = operator } ] }");
    }
  }

  private void dismissIfRefusing() {
    if (connections.isRefusing()) {
      List<Session> present = sessions.active();
      connections
          .dismissAll()
          .thenRunAsync(() -> sessions.end(present, "this server is on standby"), WORKERS);
    }
  }

  private void sweep() {
    // For a login that was under way when the lease ended.
    dismissIfRefusing();
    sessions.endUnwanted(trust);
    connections.closeIdle(sessions.active(), System.nanoTime());
  }
}
