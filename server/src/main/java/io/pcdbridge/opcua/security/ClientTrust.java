package io.pcdbridge.opcua.security;

import io.pcdbridge.host.PrivateFiles;
import io.pcdbridge.opcua.security.TrustList.Verdict;
import java.io.IOException;
import java.nio.file.Path;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.eclipse.milo.opcua.sdk.server.Session;
import org.eclipse.milo.opcua.sdk.server.identity.Identity.X509UserIdentity;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.security.CertificateValidator;
import org.eclipse.milo.opcua.stack.core.util.validation.CertificateValidationUtil;
import org.jspecify.annotations.Nullable;

/**
 * Admits client certificates by the trust store as it is now, and explains each refusal in the log.
 */
public final class ClientTrust implements CertificateValidator {
  private final TrustStore store;
  private final ClientWarnings clientWarnings;
  private final RecentRefusals refusals = new RecentRefusals();
  private List<Object> version = List.of();
  private TrustList list = new TrustList(Set.of(), Set.of(), Optional.of(List.of()));
  private TrustList lastSwept = list;
  private Set<Session> swept = Set.of();

  public ClientTrust(Path dataDir, ClientWarnings clientWarnings) throws IOException {
    this.store = new TrustStore(dataDir, clientWarnings::warn);
    this.clientWarnings = clientWarnings;
    store.createFolders();
  }

  @Override
  public void validateCertificateChain(
      List<X509Certificate> chain, @Nullable String applicationUri, String @Nullable [] hosts)
      throws UaException {
    if (chain == null || chain.isEmpty()) {
      throw new UaException(StatusCodes.Bad_CertificateInvalid);
    }
    X509Certificate client = chain.get(0);
    Verdict verdict = current().judge(chain, Instant.now());
    if (verdict == Verdict.UNKNOWN) {
      quarantine(client);
    }
    if (verdict != Verdict.GOOD) {
      refusals.add(chain, verdict, verdict.explain(client));
      clientWarnings.warn("refused the client certificate " + explain(client, verdict));
      throw refusal(verdict);
    }
    if (applicationUri != null) {
      checkUri(chain, applicationUri);
      refusals.remove(client);
    }
  }

  /** Why a configured user's certificate cannot be used, if so. */
  Optional<String> objectionToUser(X509Certificate certificate) {
    Verdict verdict = current().standing(List.of(certificate), Instant.now());
    return verdict == Verdict.GOOD ? Optional.empty() : Optional.of(explain(certificate, verdict));
  }

  /**
   * The sessions whose certificate was removed or revoked since the last call. One that merely
   * expires keeps its session: a date passing should not stop a plant.
   */
  public List<Session> distrusted(List<Session> sessions) {
    TrustList now = current();
    // A session may have got in under a list that came and went between two calls.
    Set<Session> judged = now.equals(lastSwept) ? swept : Set.of();
    lastSwept = now;
    swept = Set.copyOf(sessions);
    return sessions.stream()
        .filter(session -> !judged.contains(session) && isDistrusted(session, now))
        .toList();
  }

  private static boolean isDistrusted(Session session, TrustList list) {
    List<X509Certificate> chain = session.getSecurityConfiguration().getClientCertificateChain();
    Instant since = session.getConnectionTime().getJavaInstant();
    if (chain != null
        && Set.of(Verdict.UNKNOWN, Verdict.REVOKED).contains(list.judge(chain, since))) {
      return true;
    }
    return session.getIdentity() instanceof X509UserIdentity user
        && list.standing(List.of(user.getCertificate()), since) == Verdict.REVOKED;
  }

  TrustStore store() {
    return store;
  }

  RecentRefusals refusals() {
    return refusals;
  }

  synchronized TrustList current() {
    try {
      List<Object> found = store.version();
      if (!found.equals(version)) {
        list = TrustList.read(store, clientWarnings);
        version = found;
      }
    } catch (IOException e) {
      clientWarnings.warn(
          "cannot read the trusted certificates, so those read last still count: "
              + PrivateFiles.explain(e));
    }
    return list;
  }

  private void quarantine(X509Certificate client) {
    try {
      store.quarantine(client);
    } catch (IOException e) {
      clientWarnings.warn(
          "cannot keep a refused certificate for `cert trust`: " + PrivateFiles.explain(e));
    }
  }

  private void checkUri(List<X509Certificate> chain, String applicationUri) throws UaException {
    X509Certificate client = chain.get(0);
    try {
      CertificateValidationUtil.checkApplicationUri(client, applicationUri);
    } catch (UaException e) {
      String why =
          "it calls itself %s, but its certificate says %s; make them equal in the client"
              .formatted(
                  ClientWarnings.quote(applicationUri),
                  ClientWarnings.quote(Certificates.applicationUri(client).orElse("")));
      refusals.add(chain, Verdict.GOOD, why);
      clientWarnings.warn("refused the client " + Certificates.subject(client) + ": " + why);
      throw e;
    }
  }

  private String explain(X509Certificate certificate, Verdict verdict) {
    String why = verdict.explain(certificate);
    if (verdict == Verdict.UNKNOWN) {
      why =
          Certificates.objectionToClient(certificate)
              .map(objection -> objection + "; make a new one in the client")
              .orElse(
                  why
                      + ". If the client shows the same thumbprint, run: "
                      + store.trustCommand(certificate));
    }
    return Certificates.subject(certificate)
        + " (thumbprint "
        + Certificates.thumbprint(certificate)
        + "): "
        + why;
  }

  /**
   * As the specification asks, an untrusted client is not told whether it is unknown or revoked.
   */
  private static UaException refusal(Verdict verdict) {
    return switch (verdict) {
      case OUT_OF_DATE -> new UaException(StatusCodes.Bad_CertificateTimeInvalid);
      case WEAK_KEY -> new UaException(StatusCodes.Bad_CertificatePolicyCheckFailed);
      default ->
          new UaException(
              StatusCodes.Bad_SecurityChecksFailed,
              "the server does not trust this client's certificate; its log says what to do");
    };
  }
}
