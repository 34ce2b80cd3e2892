package io.pcdbridge.opcua.security;

import io.pcdbridge.opcua.security.TrustList.Verdict;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** When, from where and why each certificate was last refused. Only the latest are kept. */
final class RecentRefusals {
  /**
   * The last refusal of one certificate.
   *
   * @param chain the client's certificate, and the issuers that it sent along
   * @param verdict {@code GOOD} if the client gave another application URI than its certificate
   */
  record Last(
      List<X509Certificate> chain,
      Verdict verdict,
      String reason,
      Instant time,
      String address,
      long attempts) {
    X509Certificate certificate() {
      return chain.get(0);
    }
  }

  /** A stranger chooses the length of its chain. */
  private static final int LONGEST_CHAIN = 4;

  private final Map<X509Certificate, Last> refusals = new LinkedHashMap<>();

  synchronized void add(List<X509Certificate> chain, Verdict verdict, String reason) {
    Last before = refusals.remove(chain.get(0));
    refusals.put(
        chain.get(0),
        new Last(
            chain.stream().limit(LONGEST_CHAIN).toList(),
            verdict,
            reason,
            Instant.now(),
            ClientAddress.current(),
            before == null ? 1 : before.attempts + 1));
    if (refusals.size() > TrustStore.MOST_REJECTED) {
      refusals.remove(refusals.keySet().iterator().next());
    }
  }

  synchronized void remove(X509Certificate certificate) {
    refusals.remove(certificate);
  }

  synchronized List<Last> all() {
    return List.copyOf(refusals.values());
  }
}
