package io.pcdbridge.web;

import io.pcdbridge.access.Role;
import io.pcdbridge.web.http.HttpCall;
import io.pcdbridge.web.http.HttpReply;
import io.pcdbridge.web.http.Route;
import io.pcdbridge.web.login.SessionRoutes;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URL;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The files of the status page, which are served from the jar as they are written. Scripts and
 * styles need no login, since the login form is made of them, and they say nothing of the plant.
 */
final class PageFiles {
  private static final String INDEX = "/index.html";
  private static final Pattern NAME = Pattern.compile("(?:/[\\w-]{1,40}){1,4}\\.(html|css|js|svg)");
  private static final String UPLOT = "/META-INF/resources/webjars/uplot/1.6.30/dist/";
  private static final Map<String, String> LIBRARIES =
      Map.of("/lib/uplot.js", UPLOT + "uPlot.esm.js", "/lib/uplot.css", UPLOT + "uPlot.min.css");
  private static final Map<String, String> TYPES =
      Map.of(
          "html", "text/html", "css", "text/css", "js", "text/javascript", "svg", "image/svg+xml");

  private PageFiles() {}

  /** The route of the file at this path, if there is one. */
  static List<Route> at(String path) {
    String name = path.equals("/") ? INDEX : path;
    if (find(name) == null) {
      return List.of();
    }
    return List.of(
        Route.get(path, name.equals(INDEX) ? Role.VIEWER : Role.NONE, any -> read(name)));
  }

  /**
   * A browser that is refused the page gets it all the same, to show the login form. The status
   * stays 401, and programs still get the challenge for Basic.
   */
  static HttpReply withLoginForm(HttpCall call, HttpReply reply) {
    boolean page = call.path().equals("/") || call.path().equals(INDEX);
    return page && reply.status() == 401 && call.header("Accept").contains("text/html")
        ? read(INDEX).withStatus(401).with("WWW-Authenticate", SessionRoutes.CHALLENGE)
        : reply;
  }

  private static @Nullable URL find(String name) {
    Matcher parts = NAME.matcher(name);
    return parts.matches()
        ? PageFiles.class.getResource(LIBRARIES.getOrDefault(name, "page" + name))
        : null;
  }

  private static HttpReply read(String name) {
    try (InputStream file = Objects.requireNonNull(find(name)).openStream()) {
      return HttpReply.ok(
          TYPES.get(name.substring(name.indexOf('.') + 1)) + "; charset=utf-8",
          file.readAllBytes());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
