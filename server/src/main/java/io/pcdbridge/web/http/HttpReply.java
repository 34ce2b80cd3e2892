package io.pcdbridge.web.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.HashMap;
import java.util.Map;

/** A whole response, without the headers that all of them carry. */
public record HttpReply(int status, String type, byte[] body, Map<String, String> headers) {
  public static HttpReply ok(String type, byte[] body) {
    return new HttpReply(200, type, body, Map.of());
  }

  public static HttpReply text(int status, String text) {
    return new HttpReply(
        status, "text/plain; charset=utf-8", (text + "\n").getBytes(UTF_8), Map.of());
  }

  public HttpReply with(String header, String value) {
    var more = new HashMap<>(headers);
    more.put(header, value);
    return new HttpReply(status, type, body, more);
  }
}
