package io.pcdbridge.redundancy.etcd;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.mapping;

import io.pcdbridge.redundancy.EndpointHealth;
import io.pcdbridge.settings.RedundancySettings;
import io.pcdbridge.text.SafeText;
import java.io.IOException;
import java.net.ConnectException;
import java.net.NoRouteToHostException;
import java.nio.channels.UnresolvedAddressException;
import java.security.cert.CertPathBuilderException;
import java.security.cert.CertPathValidatorException;
import java.security.cert.CertificateExpiredException;
import java.security.cert.CertificateNotYetValidException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import javax.net.ssl.SSLException;

/** Says in plain words why a request to etcd has failed. */
final class EtcdFaults {
  static final String SILENT = "it gives no answer in time";
  static final String NOT_ETCD = "its answer is not that of etcd 3.4 or later";
  static final String OTHER_CLUSTER =
      "the members in `etcd` belong to different clusters; they must form one";

  private static final String NO_LEADER = "it has no leader";
  private static final int LONGEST_QUOTE = 200;

  private final RedundancySettings.Etcd settings;
  private final String prefix;

  EtcdFaults(RedundancySettings.Etcd settings, String prefix) {
    this.settings = settings;
    this.prefix = prefix;
  }

  /** Why no member has served a request. */
  static String ofAll(List<EndpointHealth> members) {
    boolean noLeader = members.stream().anyMatch(member -> member.fault().equals(NO_LEADER));
    return members.stream()
        .collect(
            groupingBy(
                EndpointHealth::fault,
                LinkedHashMap::new,
                mapping(EndpointHealth::url, joining(", "))))
        .entrySet()
        .stream()
        .map(same -> "At " + same.getValue() + ": " + same.getKey())
        .collect(
            joining(
                ". ", noLeader ? "etcd has no majority. " : "no member of etcd serves us. ", ""));
  }

  EtcdException ofRefusal(String text) {
    return new EtcdException(explain(text), text);
  }

  private String explain(String text) {
    if (text.contains("no leader")) {
      return NO_LEADER;
    }
    if (text.contains("invalid user ID or password")) {
      return "it refuses the user " + settings.user() + " or its password";
    }
    if (text.contains("user name is empty")) {
      return "it wants a login; give `user` and `password`";
    }
    if (text.contains("permission denied")) {
      return "the user %s needs the right to read and write the keys that begin with %s"
          .formatted(settings.user(), prefix);
    }
    if (text.contains("CommonName of client")) {
      return "with logins turned on, it takes only a client `certificate` that has no common name (CN)";
    }
    if (text.contains("database space exceeded")) {
      return "its database is full; make room, and then run `etcdctl alarm disarm`";
    }
    if (text.contains("HTTP request to an HTTPS server")) {
      return "it wants TLS; write https:// in `etcd`";
    }
    return "it says: " + SafeText.shorten(text.strip(), LONGEST_QUOTE);
  }

  EtcdException ofConnection(IOException fault, boolean tls) {
    List<Throwable> chain =
        Stream.<Throwable>iterate(fault, Objects::nonNull, Throwable::getCause).limit(20).toList();
    String messages = chain.stream().map(each -> each.getMessage() + "\n").collect(joining());
    return new EtcdException(explain(chain, messages, tls));
  }

  private String explain(List<Throwable> chain, String messages, boolean tls) {
    if (has(chain, UnresolvedAddressException.class)) {
      return "the host's name is unknown";
    }
    if (has(chain, NoRouteToHostException.class) || messages.contains("unreachable")) {
      return "there is no route to the host";
    }
    if (has(chain, ConnectException.class)) {
      return "the connection is refused; check that etcd runs, and its port";
    }
    if (has(chain, SSLException.class)) {
      return ofTls(chain, messages);
    }
    return "it has closed the connection; if this repeats, it may want "
        + (tls ? "a client `certificate`, or another one" : "https:// in `etcd`");
  }

  private String ofTls(List<Throwable> chain, String messages) {
    if (has(chain, CertificateExpiredException.class)
        || has(chain, CertificateNotYetValidException.class)) {
      return "its certificate has expired or is not valid yet; check this host's clock too";
    }
    if (has(chain, CertPathBuilderException.class)
        || has(chain, CertPathValidatorException.class)) {
      return "its certificate is from an unknown authority (CA); give that authority's certificate as `ca-file`";
    }
    if (messages.contains("No subject alt") || messages.contains("No name matching")) {
      return "its certificate is not for this host name; in `etcd`, write a name that it has";
    }
    if (messages.matches("(?s).*alert: (\\w*certificate\\w*|unknown_ca).*")) {
      return settings.certificates().key().isEmpty()
          ? "it wants a client certificate; give `certificate` and `private-key`"
          : "it refuses our client `certificate`";
    }
    if (messages.contains("plaintext") || messages.contains("terminated the handshake")) {
      return "it has ended the setup of TLS; this port may not have TLS";
    }
    return "TLS has failed: " + chain.get(chain.size() - 1).getMessage();
  }

  private static boolean has(List<Throwable> chain, Class<? extends Throwable> kind) {
    return chain.stream().anyMatch(kind::isInstance);
  }
}
