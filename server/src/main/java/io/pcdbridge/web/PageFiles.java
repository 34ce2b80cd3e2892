package io.pcdbridge.web;

import static java.util.Objects.requireNonNull;

import io.pcdbridge.web.http.HttpReply;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;

/** The files of the status page, which are served from the jar as they are written. */
final class PageFiles {
  static final List<String> NAMES =
      List.of(
          "index.html",
          "style.css",
          "icon.svg",
          "page.js",
          "api.js",
          "dom.js",
          "format.js",
          "chart.js",
          "overview.js",
          "tags.js",
          "telegrams.js",
          "clients.js");

  private static final Map<String, String> TYPES =
      Map.of(
          "html", "text/html", "css", "text/css", "js", "text/javascript", "svg", "image/svg+xml");

  private PageFiles() {}

  static HttpReply read(String name) {
    try (InputStream file = requireNonNull(PageFiles.class.getResourceAsStream("page/" + name))) {
      return HttpReply.ok(
          TYPES.get(name.substring(name.indexOf('.') + 1)) + "; charset=utf-8",
          file.readAllBytes());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
