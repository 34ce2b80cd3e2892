package io.pcdbridge.host;

import java.io.IOException;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.PrivateKey;
import java.security.cert.X509Certificate;
import java.util.List;
import java.util.Optional;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;

/**
 * Whom we trust as a TLS client, and what we show. Its text holds no secret.
 *
 * @param authorities empty to trust those that Java trusts
 * @param chain our own certificate first; empty if we show none
 */
public record TlsCredentials(
    List<X509Certificate> authorities, List<X509Certificate> chain, Optional<PrivateKey> key) {
  public static final TlsCredentials NONE =
      new TlsCredentials(List.of(), List.of(), Optional.empty());

  /** The store never leaves memory. */
  private static final char[] NO_PASSWORD = {};

  public SSLContext context() throws GeneralSecurityException {
    KeyStore trusted = emptyStore();
    for (X509Certificate authority : authorities) {
      trusted.setCertificateEntry("authority " + trusted.size(), authority);
    }
    var trust = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
    trust.init(authorities.isEmpty() ? null : trusted);

    KeyStore own = emptyStore();
    if (key.isPresent()) {
      own.setKeyEntry("client", key.get(), NO_PASSWORD, chain.toArray(X509Certificate[]::new));
    }
    var keys = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
    keys.init(own, NO_PASSWORD);

    SSLContext context = SSLContext.getInstance("TLS");
    context.init(keys.getKeyManagers(), trust.getTrustManagers(), null);
    return context;
  }

  @Override
  public String toString() {
    return "TLS";
  }

  private static KeyStore emptyStore() throws GeneralSecurityException {
    KeyStore store = KeyStore.getInstance("JKS");
    try {
      store.load(null, null);
    } catch (IOException e) {
      throw new GeneralSecurityException(e);
    }
    return store;
  }
}
