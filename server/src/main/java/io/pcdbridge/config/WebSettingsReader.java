package io.pcdbridge.config;

import io.pcdbridge.config.source.Section;
import io.pcdbridge.host.AdvertisedHost;
import io.pcdbridge.settings.WebSecurity;
import io.pcdbridge.settings.WebSettings;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Reads the {@code web} block. */
final class WebSettingsReader {
  private WebSettingsReader() {}

  static WebSettings read(Section web) {
    return new WebSettings(
        web.flag("enabled").orElse(WebSettings.DEFAULT.enabled()),
        web.text("bind").orElse(WebSettings.DEFAULT.bind()),
        web.integer("port", 0, 65535).orElse(WebSettings.DEFAULT.port()),
        web.choice("anonymous", WebSettings.Anonymous.class),
        hosts(web),
        false,
        new WebSecurity(
            web.flag("tls").orElse(false),
            certificate(web),
            web.choice("writes-without-tls", WebSecurity.WritesWithoutTls.class)
                .orElse(WebSecurity.DEFAULT.writesWithoutTls()),
            sessionTimeout(web),
            false));
  }

  private static Optional<WebSecurity.PemFiles> certificate(Section web) {
    Optional<Path> file = web.path("certificate");
    Optional<Path> key = web.path("private-key");
    if (file.isEmpty() && key.isPresent()) {
      web.fault("private-key", "`private-key` needs the `certificate` that belongs to it");
    }
    if (file.isPresent() && web.text("tls").isEmpty()) {
      web.fault("certificate", "`certificate` is used only with `tls = true`; add that");
    }
    return file.map(path -> new WebSecurity.PemFiles(path, key.orElse(path)));
  }

  private static Duration sessionTimeout(Section web) {
    Duration time = web.duration("session-timeout").orElse(WebSecurity.DEFAULT.sessionTimeout());
    if (time.compareTo(Duration.ofSeconds(1)) < 0 || time.compareTo(Duration.ofDays(365)) > 0) {
      web.fault("session-timeout", "`session-timeout` is from 1s to 365d");
    }
    return time;
  }

  private static List<String> hosts(Section web) {
    List<String> hosts = new ArrayList<>();
    for (String text : web.texts("hosts")) {
      try {
        hosts.add(AdvertisedHost.parse(text).host());
      } catch (IllegalArgumentException e) {
        web.fault("hosts", "`hosts` takes names such as gateway.example.org, not `" + text + "`");
      }
    }
    return List.copyOf(hosts);
  }
}
