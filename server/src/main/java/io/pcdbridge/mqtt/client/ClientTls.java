package io.pcdbridge.mqtt.client;

import io.pcdbridge.settings.MqttEndpoint;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLParameters;

/** TLS towards a broker. Its certificate and its name are always checked. */
final class ClientTls {
  private ClientTls() {}

  static SSLEngine engine(SSLContext context, MqttEndpoint endpoint) {
    SSLEngine engine = context.createSSLEngine(endpoint.host(), endpoint.port());
    engine.setUseClientMode(true);
    SSLParameters parameters = engine.getSSLParameters();
    parameters.setEndpointIdentificationAlgorithm("HTTPS");
    engine.setSSLParameters(parameters);
    return engine;
  }
}
