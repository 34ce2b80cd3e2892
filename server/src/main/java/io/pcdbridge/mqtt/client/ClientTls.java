package io.pcdbridge.mqtt.client;

import io.pcdbridge.settings.MqttEndpoint;
import java.io.IOException;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.X509Certificate;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.TrustManagerFactory;

/** TLS towards a broker. Its certificate and its name are always checked. */
final class ClientTls {
  /** The store never leaves memory. */
  private static final char[] NO_PASSWORD = {};

  private ClientTls() {}

  static SSLContext context(MqttEndpoint.Tls tls) throws GeneralSecurityException {
    KeyStore authorities = emptyStore();
    for (X509Certificate authority : tls.authorities()) {
      authorities.setCertificateEntry("authority " + authorities.size(), authority);
    }
    var trust = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
    trust.init(tls.authorities().isEmpty() ? null : authorities);

    KeyStore own = emptyStore();
    if (tls.key().isPresent()) {
      own.setKeyEntry(
          "client", tls.key().get(), NO_PASSWORD, tls.chain().toArray(X509Certificate[]::new));
    }
    var keys = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
    keys.init(own, NO_PASSWORD);

    SSLContext context = SSLContext.getInstance("TLS");
    context.init(keys.getKeyManagers(), trust.getTrustManagers(), null);
    return context;
  }

  static SSLEngine engine(SSLContext context, MqttEndpoint endpoint) {
    SSLEngine engine = context.createSSLEngine(endpoint.host(), endpoint.port());
    engine.setUseClientMode(true);
    SSLParameters parameters = engine.getSSLParameters();
    parameters.setEndpointIdentificationAlgorithm("HTTPS");
    engine.setSSLParameters(parameters);
    return engine;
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
