package io.pcdbridge.web.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A response, without the headers that all of them carry.
 *
 * @param stream null if {@code body} is all of it
 */
public record HttpReply(
    int status, String type, byte[] body, Map<String, String> headers, @Nullable Streamed stream) {

  /** A body that is sent while it is made. */
  public interface Streamed {
    /**
     * Runs on the handler's thread. Writing blocks while the client is slow, and fails once it has
     * left. If this throws, the connection is cut, so that half a body never looks whole.
     */
    void writeTo(OutputStream out) throws IOException;
  }

  public static HttpReply ok(String type, byte[] body) {
    return new HttpReply(200, type, body, Map.of(), null);
  }

  public static HttpReply streamed(String type, Streamed stream) {
    return new HttpReply(200, type, new byte[0], Map.of(), stream);
  }

  public static HttpReply text(int status, String text) {
    return ok("text/plain; charset=utf-8", (text + "\n").getBytes(UTF_8)).withStatus(status);
  }

  /** Takes a record, a map or a {@code JsonElement}; see {@link WebJson}. */
  public static HttpReply json(Object value) {
    return ok(WebJson.TYPE, WebJson.text(value).getBytes(UTF_8));
  }

  /** The same for the routes of release 1, whose answers stay as they were to the byte. */
  public static HttpReply escapedJson(Object value) {
    return ok(WebJson.TYPE, WebJson.escapedText(value).getBytes(UTF_8));
  }

  /** JSON in the API, and plain text on all other paths. */
  public static HttpReply error(String path, int status, String cause) {
    return path.startsWith(Route.API)
        ? json(Map.of("error", cause)).withStatus(status)
        : text(status, cause);
  }

  public HttpReply withStatus(int other) {
    return new HttpReply(other, type, body, headers, stream);
  }

  public HttpReply with(String header, String value) {
    var more = new HashMap<>(headers);
    more.put(header, value);
    return new HttpReply(status, type, body, more, stream);
  }
}
