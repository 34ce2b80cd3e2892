package io.pcdbridge.mqtt.client;

import io.netty.channel.ConnectTimeoutException;
import io.netty.handler.ssl.NotSslRecordException;
import io.netty.handler.ssl.SslHandshakeTimeoutException;
import io.pcdbridge.host.TlsCredentials;
import io.pcdbridge.settings.MqttEndpoint;
import java.io.IOException;
import java.net.ConnectException;
import java.net.NoRouteToHostException;
import java.net.ProtocolException;
import java.security.cert.CertPathBuilderException;
import java.security.cert.CertPathValidatorException;
import java.security.cert.CertificateException;
import java.security.cert.CertificateExpiredException;
import java.security.cert.CertificateNotYetValidException;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import javax.net.ssl.SSLException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Says in plain words why a connection has failed. No text here holds a secret. */
final class ConnectionFaults {
  static final String END_IN_HANDSHAKE =
      "the broker has closed the connection while TLS was set up; this port may not have TLS,"
          + " or the broker may want another client `certificate`";

  private static final Logger LOG = LoggerFactory.getLogger(ConnectionFaults.class);
  private static final Duration SOON = Duration.ofSeconds(30);

  private ConnectionFaults() {}

  static String of(Throwable fault, MqttEndpoint endpoint) {
    List<Throwable> chain = chain(fault);
    Throwable root = chain.get(chain.size() - 1);
    String message = Objects.requireNonNullElse(root.getMessage(), root.getClass().getSimpleName());
    if (has(chain, SSLException.class)) {
      return ofTls(chain, message, endpoint);
    }
    if (has(chain, ConnectTimeoutException.class)) {
      return "the host does not answer; check its address, and any firewall on the way";
    }
    if (has(chain, NoRouteToHostException.class)) {
      return "there is no route to the host";
    }
    if (has(chain, ConnectException.class)) {
      return "the connection is refused; check that the broker runs, and its port";
    }
    if (root instanceof ProtocolException) {
      return message;
    }
    if (!(root instanceof IOException)) {
      LOG.error("a fault in the connection to {}", endpoint, fault);
    }
    return "the connection has failed: " + message;
  }

  static String ofHandshake(Throwable fault, MqttEndpoint endpoint) {
    return isPlainEnd(fault) ? END_IN_HANDSHAKE : of(fault, endpoint);
  }

  /** Whether the other side has merely closed or reset the socket. */
  static boolean isPlainEnd(Throwable fault) {
    return fault instanceof IOException && !(fault instanceof SSLException);
  }

  static String ofEndBeforeLogin(boolean mqtt5, MqttEndpoint endpoint) {
    return "the broker has closed the connection without answering the login; it may "
        + (endpoint.tls().isEmpty() ? "want TLS (ssl://)" : "want another client `certificate`")
        + (mqtt5 ? ", or need `version = 3.1.1`" : "");
  }

  /** MQTT 3.1.1 has no way to give a reason, and some brokers give none with MQTT 5 either. */
  static String ofEnd(Duration afterLogin, MqttEndpoint endpoint) {
    return "the broker has closed the connection"
        + (afterLogin.compareTo(SOON) < 0
            ? "; if this repeats, another client has our `client-id` %s, or the broker refuses one of our messages"
                .formatted(endpoint.clientId())
            : "");
  }

  static boolean isWrongVersion(int loginCode) {
    return loginCode == 1 || loginCode == 0x84;
  }

  /** The codes below 6 are those of MQTT 3.1.1. */
  static String ofLogin(int code, boolean mqtt5, MqttEndpoint endpoint) {
    return switch (code) {
      case 1, 0x84 -> "the broker does not know MQTT " + (mqtt5 ? "5" : "3.1.1") + " (`version`)";
      case 2, 0x85 -> "the broker refuses the `client-id` " + endpoint.clientId();
      case 3, 0x88 -> "the broker says that it is not available";
      case 4, 5, 0x86, 0x87 ->
          endpoint.user().isEmpty()
              ? "the broker refuses the login; it may want a `user` and a `password`"
              : "the broker refuses the user %s or its password, or does not allow it our topics"
                  .formatted(endpoint.user());
      default -> "the broker refuses the login: " + reason(code);
    };
  }

  static String ofDisconnect(int code, MqttEndpoint endpoint) {
    return code == 0x8E
        ? "another client has connected with our `client-id` %s; give each its own"
            .formatted(endpoint.clientId())
        : "the broker has ended the connection: " + reason(code);
  }

  static String ofRefusal(String what, int code) {
    return "the broker refuses " + what + ": " + reason(code);
  }

  static String ofSize(String topic, int size, int largest) {
    return "a message to %s has %d bytes, and the broker takes only %d"
        .formatted(topic, size, largest);
  }

  private static String reason(int code) {
    return switch (code) {
      case 0, 0x80, 0x83 -> "it gives no reason";
      case 0x81, 0x82 -> "it reports a protocol error";
      case 0x87 -> "not authorized; check this user's rights in the broker";
      case 0x89 -> "it is busy";
      case 0x8A -> "this client is banned";
      case 0x8B -> "it is shutting down";
      case 0x8D -> "it has heard nothing from us within `keep-alive`";
      case 0x8F, 0x90 -> "it does not allow this topic";
      case 0x95 -> "a message is too large for it";
      case 0x93, 0x96, 0x97, 0x9F -> "a quota or a rate limit is exceeded";
      case 0x98 -> "its administrator has asked for that";
      case 0x99 -> "it does not accept this payload";
      case 0x9A -> "it does not support retained messages";
      case 0x9B -> "it does not support QoS 1";
      case 0x9C, 0x9D -> "it asks us to use another server";
      case 0xA2 -> "it does not support wildcards";
      default -> "reason code 0x%02X".formatted(code);
    };
  }

  private static String ofTls(List<Throwable> chain, String message, MqttEndpoint endpoint) {
    if (has(chain, NotSslRecordException.class)) {
      return "this port has no TLS; write tcp:// in `broker`, or take the broker's TLS port";
    }
    if (has(chain, SslHandshakeTimeoutException.class)) {
      return "the broker does not answer while TLS is set up; this port may not have TLS";
    }
    if (has(chain, CertificateExpiredException.class)
        || has(chain, CertificateNotYetValidException.class)) {
      return "the broker's certificate has expired or is not valid yet (%s); check this host's clock too"
          .formatted(message);
    }
    if (has(chain, CertPathBuilderException.class)
        || has(chain, CertPathValidatorException.class)) {
      return "the broker's certificate is from an unknown authority (CA); give that authority's"
          + " certificate as `ca-file`";
    }
    if (has(chain, CertificateException.class) && message.matches("(?s)No (subject alt|name).*")) {
      return "the broker's certificate is not for the host name %s; in `broker`, write a name that it has"
          .formatted(endpoint.host());
    }
    if (message.matches("(?s).*alert: (\\w*certificate\\w*|unknown_ca).*")) {
      return endpoint.tls().flatMap(TlsCredentials::key).isEmpty()
          ? "the broker wants a client certificate; give `certificate` and `private-key`"
          : "the broker refuses our client `certificate` (" + message + ")";
    }
    return "TLS has failed: " + message;
  }

  private static List<Throwable> chain(Throwable fault) {
    return Stream.iterate(fault, Objects::nonNull, Throwable::getCause).limit(20).toList();
  }

  private static boolean has(List<Throwable> chain, Class<? extends Throwable> kind) {
    return chain.stream().anyMatch(kind::isInstance);
  }
}
