package io.pcdbridge.web.http;

import io.netty.handler.codec.http.HttpHeaders;
import java.net.InetAddress;
import java.util.List;
import java.util.Map;

/** A whole request. {@code HEAD} is given as {@code GET}. */
public record HttpCall(
    String method,
    String path,
    Map<String, List<String>> query,
    HttpHeaders headers,
    String body,
    InetAddress from) {

  /** Empty if there is none. */
  public String header(String name) {
    return String.join(", ", headers.getAll(name));
  }

  /** Empty if there is none. */
  public String parameter(String name) {
    return query.getOrDefault(name, List.of("")).get(0);
  }
}
