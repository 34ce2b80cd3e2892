package io.pcdbridge.redundancy.lease;

import io.pcdbridge.core.time.Loop;
import io.pcdbridge.redundancy.EndpointHealth;
import io.pcdbridge.redundancy.PairRole;
import io.pcdbridge.redundancy.PairStatus;
import io.pcdbridge.redundancy.PairStatus.Cause;
import io.pcdbridge.redundancy.PairStatus.Partner;
import io.pcdbridge.text.SafeText;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps the pair's status, and tells the listeners and the log of each change. */
final class StatusPublisher {
  static final Reason STARTING = new Reason(Cause.STARTING, "etcd has not answered yet");

  private static final Logger LOG = LoggerFactory.getLogger(StatusPublisher.class);

  private final Loop loop;
  private final List<Consumer<PairStatus>> listeners = new CopyOnWriteArrayList<>();
  private final EndpointLog endpointLog = new EndpointLog();
  private volatile PairStatus status;

  StatusPublisher(Loop loop, List<EndpointHealth> endpoints) {
    this.loop = loop;
    status =
        new PairStatus(
            STARTING.cause(),
            STARTING.detail(),
            Instant.ofEpochMilli(loop.epochMillis()),
            Optional.empty(),
            List.of(),
            endpoints);
  }

  PairStatus status() {
    return status;
  }

  Runnable listen(Consumer<PairStatus> listener) {
    listeners.add(listener);
    return () -> listeners.remove(listener);
  }

  void publish(
      Reason reason,
      Optional<Partner> partner,
      List<String> warnings,
      List<EndpointHealth> endpoints) {
    endpoints.forEach(endpoint -> endpointLog.saw(endpoint, loop.nanoTime()));
    PairStatus before = status;
    boolean sameRole = (reason.cause() == Cause.HOLDS_LEASE) == (before.role() == PairRole.ACTIVE);
    Instant since = sameRole ? before.since() : Instant.ofEpochMilli(loop.epochMillis());
    var next = new PairStatus(reason.cause(), reason.detail(), since, partner, warnings, endpoints);
    if (next.equals(before)) {
      return;
    }
    status = next;
    logRole(before, next);
    logPartner(before, next);
    for (Consumer<PairStatus> listener : listeners) {
      try {
        listener.accept(next);
      } catch (RuntimeException e) {
        LOG.error("internal error in showing the pair's status; please report it", e);
      }
    }
  }

  private static void logRole(PairStatus before, PairStatus next) {
    if (next.cause() == before.cause()) {
      return;
    }
    String detail = SafeText.line(next.detail());
    switch (next.cause()) {
      case HOLDS_LEASE -> LOG.info("active: {}", detail);
      case LEASE_LOST, NO_ETCD -> LOG.warn("standby: {}", detail);
      default -> LOG.info("standby: {}", detail);
    }
  }

  private static void logPartner(PairStatus before, PairStatus next) {
    next.warnings().stream()
        .filter(warning -> !before.warnings().contains(warning))
        .forEach(warning -> LOG.warn("{}", SafeText.line(warning)));
    if (next.partner().isPresent() && before.partner().isEmpty()) {
      LOG.info("the partner runs at {}", SafeText.line(next.partner().get().endpointUrl()));
    } else if (next.partner().isEmpty()
        && before.partner().isPresent()
        && next.cause() != Cause.NO_ETCD) {
      LOG.warn("the partner has stopped, or does not reach etcd");
    }
  }
}
