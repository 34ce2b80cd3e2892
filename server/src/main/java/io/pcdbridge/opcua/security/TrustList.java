package io.pcdbridge.opcua.security;

import io.pcdbridge.host.PrivateFiles;
import io.pcdbridge.opcua.security.TrustStore.Entry;
import io.pcdbridge.opcua.security.TrustStore.Folder;
import java.io.IOException;
import java.security.GeneralSecurityException;
import java.security.cert.CertPathBuilder;
import java.security.cert.CertStore;
import java.security.cert.CollectionCertStoreParameters;
import java.security.cert.PKIXBuilderParameters;
import java.security.cert.PKIXCertPathBuilderResult;
import java.security.cert.TrustAnchor;
import java.security.cert.X509CRL;
import java.security.cert.X509CertSelector;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Date;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * What the trust store held at one moment, and what follows from it for a certificate.
 *
 * <p>Milo's validator is not used. It takes any trusted self-signed client for an authority, and
 * its revocation check needs reflection that Java 17 forbids.
 *
 * @param revocations empty if one of the lists is unreadable
 */
record TrustList(
    Set<X509Certificate> trusted,
    Set<X509Certificate> authorities,
    Optional<List<X509CRL>> revocations) {
  enum Verdict {
    GOOD,
    UNKNOWN,
    REVOKED,
    REVOCATION_UNKNOWN,
    OUT_OF_DATE,
    WEAK_KEY;

    /** Why the certificate is refused, and what to do, as part of a sentence. */
    String explain(X509Certificate certificate) {
      return switch (this) {
        case GOOD, UNKNOWN -> "it is not trusted yet";
        case REVOKED -> "its authority has revoked it";
        case REVOCATION_UNKNOWN -> "a revocation list is unreadable";
        case WEAK_KEY -> "its key is not RSA of 2048 to 4096 bits; make a new one";
        case OUT_OF_DATE ->
            "it is valid from %s to %s, or its issuer is out of date; renew it, or set this machine's clock"
                .formatted(Certificates.firstDay(certificate), Certificates.lastDay(certificate));
      };
    }
  }

  static TrustList read(TrustStore store, ClientWarnings clientWarnings) throws IOException {
    Optional<List<X509CRL>> revocations = Optional.empty();
    try {
      revocations = Optional.of(store.revocations());
    } catch (IOException e) {
      clientWarnings.warn(
          PrivateFiles.explain(e)
              + "; until it is replaced or removed, no certificate from an authority is accepted");
    }
    return new TrustList(
        certificates(store, Folder.TRUSTED), certificates(store, Folder.AUTHORITIES), revocations);
  }

  /** The list as it would be if this client or authority were removed. */
  TrustList without(X509Certificate certificate) {
    Set<X509Certificate> clients = new HashSet<>(trusted);
    Set<X509Certificate> issuers = new HashSet<>(authorities);
    clients.remove(certificate);
    issuers.remove(certificate);
    return new TrustList(clients, issuers, revocations);
  }

  /** Judges a client's certificate, which may be followed by its issuers. */
  Verdict judge(List<X509Certificate> chain, Instant now) {
    X509Certificate client = chain.get(0);
    if (trusted.contains(client)) {
      return standing(chain.subList(0, 1), now);
    }
    // An expired certificate has no path today, but is better explained as expired than as unknown.
    Instant end = client.getNotAfter().toInstant();
    Instant valid =
        Certificates.isValidAt(client, now)
            ? now
            : now.isAfter(end) ? end : client.getNotBefore().toInstant();
    return pathToAuthority(chain, valid).map(path -> standing(path, now)).orElse(Verdict.UNKNOWN);
  }

  /** Judges a certificate and its issuers, once it is settled that they are known. */
  Verdict standing(List<X509Certificate> path, Instant now) {
    X509Certificate first = path.get(0);
    if (revocations.isEmpty()
        && !first.getIssuerX500Principal().equals(first.getSubjectX500Principal())) {
      return Verdict.REVOCATION_UNKNOWN;
    }
    if (revocations.orElse(List.of()).stream()
        .anyMatch(list -> path.stream().anyMatch(list::isRevoked))) {
      return Verdict.REVOKED;
    }
    if (!path.stream().allMatch(each -> Certificates.isValidAt(each, now))) {
      return Verdict.OUT_OF_DATE;
    }
    return Certificates.hasFitKey(first) ? Verdict.GOOD : Verdict.WEAK_KEY;
  }

  @SuppressWarnings("JavaUtilDate")
  private Optional<List<X509Certificate>> pathToAuthority(List<X509Certificate> chain, Instant at) {
    if (authorities.isEmpty()) {
      return Optional.empty();
    }
    try {
      var client = new X509CertSelector();
      client.setCertificate(chain.get(0));
      var anchors =
          authorities.stream().map(each -> new TrustAnchor(each, null)).collect(Collectors.toSet());
      var wanted = new PKIXBuilderParameters(anchors, client);
      wanted.addCertStore(
          CertStore.getInstance("Collection", new CollectionCertStoreParameters(chain)));
      wanted.setDate(Date.from(at));
      // The JDK would fetch lists from addresses that the client chose. Ours are in the store.
      wanted.setRevocationEnabled(false);
      var found = (PKIXCertPathBuilderResult) CertPathBuilder.getInstance("PKIX").build(wanted);
      List<X509Certificate> path = new ArrayList<>();
      found.getCertPath().getCertificates().forEach(each -> path.add((X509Certificate) each));
      path.add(found.getTrustAnchor().getTrustedCert());
      return Optional.of(path);
    } catch (GeneralSecurityException noPath) {
      return Optional.empty();
    }
  }

  private static Set<X509Certificate> certificates(TrustStore store, Folder folder)
      throws IOException {
    return store.list(folder).stream().map(Entry::certificate).collect(Collectors.toSet());
  }
}
