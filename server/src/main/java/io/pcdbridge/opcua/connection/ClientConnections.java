package io.pcdbridge.opcua.connection;

import io.pcdbridge.opcua.security.ClientWarnings;
import io.pcdbridge.settings.ClientLimits;
import java.time.Duration;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import org.eclipse.milo.opcua.sdk.server.Session;

/** Counts the open connections, and closes those that serve no session. */
public final class ClientConnections {
  /** Long enough for a person to answer a client's question about our certificate. */
  private static final long SESSIONLESS_NANOS = TimeUnit.SECONDS.toNanos(60);

  private final ClientLimits limits;
  private final ClientWarnings clientWarnings;
  private final BooleanSupplier refusing;

  /** Oldest first. */
  private final Set<ClientConnection> open = new LinkedHashSet<>();

  private final Map<Object, CompletableFuture<?>> changes = new ConcurrentHashMap<>();
  private volatile boolean stopping;

  public ClientConnections(ClientLimits limits, ClientWarnings clientWarnings) {
    this(limits, clientWarnings, () -> false);
  }

  /** While {@code refusing} holds, no client can begin a session. */
  public ClientConnections(
      ClientLimits limits, ClientWarnings clientWarnings, BooleanSupplier refusing) {
    this.refusing = refusing;
    this.limits = limits;
    this.clientWarnings = clientWarnings;
  }

  /** Closes each connection that has had none of these sessions for a minute. */
  public void closeIdle(List<Session> activeSessions, long nowNanos) {
    Set<Long> inUse =
        activeSessions.stream().map(Session::getSecureChannelId).collect(Collectors.toSet());
    for (ClientConnection connection : snapshot()) {
      if (connection.idleNanos(inUse, nowNanos) > SESSIONLESS_NANOS) {
        connection.close();
      }
    }
  }

  /**
   * Closes each connection that has logged in, as soon as its writes and calls are answered.
   *
   * @return completes when all are closed
   */
  public CompletableFuture<?> dismissAll() {
    return CompletableFuture.allOf(
        snapshot().stream()
            .filter(ClientConnection::hasLoggedIn)
            .map(ClientConnection::dismiss)
            .toArray(CompletableFuture<?>[]::new));
  }

  public boolean isRefusing() {
    return refusing.getAsBoolean();
  }

  /** Refuses further requests, and gives the writes and calls under way time to be answered. */
  public void drain(Duration patience) {
    stopping = true;
    CompletableFuture.allOf(changes.values().toArray(CompletableFuture[]::new))
        .exceptionally(failure -> null)
        .completeOnTimeout(null, patience.toNanos(), TimeUnit.NANOSECONDS)
        .join();
  }

  /**
   * At a limit, the oldest connection that never logged in makes room. So idle sockets cannot shut
   * out a real client, not even one behind the same address.
   *
   * @return the key of the limit that leaves no room, if one does
   */
  synchronized Optional<String> admit(ClientConnection newcomer) {
    List<ClientConnection> neighbours =
        open.stream().filter(each -> each.address().equals(newcomer.address())).toList();
    if (neighbours.size() >= limits.perAddress() && !makeRoom(neighbours)) {
      return Optional.of("per-address");
    }
    if (open.size() >= limits.connections() && !makeRoom(open)) {
      return Optional.of("connections");
    }
    open.add(newcomer);
    return Optional.empty();
  }

  synchronized void remove(ClientConnection connection) {
    open.remove(connection);
  }

  void awaitWhenStopping(CompletableFuture<?> change) {
    var key = new Object();
    changes.put(key, change);
    change.whenComplete((response, failure) -> changes.remove(key));
  }

  boolean isStopping() {
    return stopping;
  }

  ClientWarnings clientWarnings() {
    return clientWarnings;
  }

  private boolean makeRoom(Collection<ClientConnection> among) {
    Optional<ClientConnection> oldest =
        among.stream().filter(each -> !each.hasLoggedIn()).findFirst();
    oldest.ifPresent(open::remove);
    oldest.ifPresent(ClientConnection::close);
    return oldest.isPresent();
  }

  private synchronized List<ClientConnection> snapshot() {
    return List.copyOf(open);
  }
}
