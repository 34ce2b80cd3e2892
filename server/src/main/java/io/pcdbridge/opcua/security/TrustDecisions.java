package io.pcdbridge.opcua.security;

import io.pcdbridge.access.trust.ClientCertificate;
import io.pcdbridge.access.trust.ClientCertificates;
import io.pcdbridge.opcua.security.RecentRefusals.Last;
import io.pcdbridge.opcua.security.TrustList.Verdict;
import io.pcdbridge.opcua.security.TrustStore.Entry;
import io.pcdbridge.opcua.security.TrustStore.Folder;
import io.pcdbridge.text.SafeText;
import java.io.IOException;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import org.eclipse.milo.opcua.sdk.server.Session;

/** The trust store of a running server, for an admin. It does what {@code pcdbridge cert} does. */
public final class TrustDecisions implements ClientCertificates {
  private static final int LONGEST_NAME = 300;

  private final ClientTrust trust;
  private final TrustStore store;
  private final Supplier<List<Session>> sessions;

  public TrustDecisions(ClientTrust trust, Supplier<List<Session>> sessions) {
    this.trust = trust;
    this.store = trust.store();
    this.sessions = sessions;
  }

  @Override
  public List<Refused> refused() throws IOException {
    TrustList list = trust.current();
    Instant now = Instant.now();
    return refusals().stream()
        .sorted(Comparator.comparing(Last::time).reversed())
        .map(last -> describe(last, list, now))
        .toList();
  }

  @Override
  public List<Trusted> trusted() throws IOException {
    TrustList list = trust.current();
    Instant now = Instant.now();
    List<Trusted> all = new ArrayList<>();
    for (Entry entry : store.list(Folder.TRUSTED, Folder.AUTHORITIES)) {
      boolean authority = entry.folder() == Folder.AUTHORITIES;
      Verdict verdict = list.standing(List.of(entry.certificate()), now);
      // The security policies ask nothing of an authority's key.
      boolean fit = verdict == Verdict.GOOD || (authority && verdict == Verdict.WEAK_KEY);
      all.add(
          new Trusted(
              describe(entry.certificate()),
              authority,
              entry.stored(),
              sessionsRelyingOn(entry, list, now),
              fit ? "" : verdict.explain(entry.certificate())));
    }
    return all.stream().sorted(Comparator.comparing(each -> each.certificate().subject())).toList();
  }

  @Override
  public synchronized Optional<Decision> trust(String thumbprint) throws IOException {
    Optional<X509Certificate> refused = refusedWith(thumbprint);
    if (refused.isEmpty()) {
      return store.find(thumbprint, Folder.TRUSTED).stream()
          .findFirst()
          .map(entry -> decided(true, entry.certificate(), "It was trusted already."));
    }
    X509Certificate certificate = refused.get();
    TrustList list = trust.current();
    Instant now = Instant.now();
    String obstacle = obstacle(certificate, list, now);
    if (!canEverConnect(certificate, list, now)) {
      return Optional.of(decided(false, certificate, "Not trusted: " + obstacle + "."));
    }
    store.trust(certificate, Folder.TRUSTED);
    return Optional.of(
        decided(
            true,
            certificate,
            obstacle.isEmpty()
                ? "Trusted. The client can connect now."
                : "Trusted, but the server still refuses it: " + obstacle + "."));
  }

  @Override
  public synchronized Optional<Decision> withdraw(String thumbprint) throws IOException {
    List<Entry> held = store.find(thumbprint, Folder.TRUSTED, Folder.AUTHORITIES);
    if (held.isEmpty()) {
      return Optional.empty();
    }
    for (Entry entry : held) {
      store.remove(entry);
    }
    X509Certificate certificate = held.get(0).certificate();
    boolean stillAdmitted =
        trust.current().judge(List.of(certificate), Instant.now()) == Verdict.GOOD;
    return Optional.of(
        decided(
            true,
            certificate,
            stillAdmitted
                ? "Removed, but it is still admitted, because a trusted authority has signed it."
                : "No longer trusted. Sessions that relied on it end within seconds."));
  }

  @Override
  public synchronized Optional<Decision> forget(String thumbprint) throws IOException {
    Optional<X509Certificate> refused = refusedWith(thumbprint);
    for (Entry entry : store.find(thumbprint, Folder.REJECTED)) {
      store.remove(entry);
    }
    refused.ifPresent(trust.refusals()::remove);
    return refused.map(
        certificate ->
            decided(true, certificate, "Removed. It is listed again if the client tries again."));
  }

  private Optional<X509Certificate> refusedWith(String thumbprint) throws IOException {
    return refusals().stream()
        .map(Last::certificate)
        .filter(certificate -> Certificates.thumbprint(certificate).equals(thumbprint))
        .findFirst();
  }

  /** Those of this run, and those that earlier runs left in the folder, if still refused. */
  private List<Last> refusals() throws IOException {
    Map<X509Certificate, Last> all = new LinkedHashMap<>();
    for (Entry entry : store.list(Folder.REJECTED)) {
      X509Certificate certificate = entry.certificate();
      String reason = Verdict.UNKNOWN.explain(certificate);
      all.put(
          certificate,
          new Last(List.of(certificate), Verdict.UNKNOWN, reason, entry.stored(), "", 0));
    }
    trust.refusals().all().forEach(last -> all.put(last.certificate(), last));
    TrustList list = trust.current();
    Instant now = Instant.now();
    return all.values().stream()
        .filter(
            last -> last.verdict() == Verdict.GOOD || list.judge(last.chain(), now) != Verdict.GOOD)
        .toList();
  }

  private int sessionsRelyingOn(Entry entry, TrustList list, Instant now) {
    X509Certificate certificate = entry.certificate();
    TrustList without = list.without(certificate);
    return (int)
        sessions.get().stream()
            .map(session -> session.getSecurityConfiguration().getClientCertificateChain())
            .filter(Objects::nonNull)
            .filter(
                chain -> entry.folder() == Folder.AUTHORITIES || chain.indexOf(certificate) == 0)
            .filter(chain -> without.judge(chain, now) == Verdict.UNKNOWN)
            .count();
  }

  private static Refused describe(Last last, TrustList list, Instant now) {
    X509Certificate certificate = last.certificate();
    Verdict verdict = list.judge(last.chain(), now);
    boolean unknown = verdict == Verdict.UNKNOWN;
    String reason = verdict == last.verdict() ? last.reason() : verdict.explain(certificate);
    return new Refused(
        describe(certificate),
        last.time(),
        last.address(),
        last.attempts(),
        reason,
        unknown ? obstacle(certificate, list, now) : reason,
        unknown && canEverConnect(certificate, list, now));
  }

  /** Why it would be refused even if it were trusted; or empty. */
  private static String obstacle(X509Certificate certificate, TrustList list, Instant now) {
    Verdict standing = list.standing(List.of(certificate), now);
    return Certificates.objectionToClient(certificate)
        .map(objection -> objection + "; make a new one in the client")
        .orElse(standing == Verdict.GOOD ? "" : standing.explain(certificate));
  }

  private static boolean canEverConnect(X509Certificate certificate, TrustList list, Instant now) {
    return Certificates.objectionToClient(certificate).isEmpty()
        && list.standing(List.of(certificate), now) != Verdict.REVOKED;
  }

  private static Decision decided(boolean done, X509Certificate certificate, String message) {
    return new Decision(done, describe(certificate), message);
  }

  private static ClientCertificate describe(X509Certificate certificate) {
    return new ClientCertificate(
        Certificates.thumbprint(certificate),
        shown(certificate.getSubjectX500Principal().getName()),
        shown(certificate.getIssuerX500Principal().getName()),
        shown(Certificates.applicationUri(certificate).orElse("")),
        certificate.getNotBefore().toInstant(),
        certificate.getNotAfter().toInstant());
  }

  /** A mark that reverses the direction of text could make one name look like another. */
  private static String shown(String name) {
    return SafeText.line(SafeText.shorten(name, LONGEST_NAME));
  }
}
