package io.pcdbridge.config;

import io.pcdbridge.config.source.Section;
import io.pcdbridge.host.AdvertisedHost;
import io.pcdbridge.settings.WebSettings;
import java.util.ArrayList;
import java.util.List;

/** Reads the {@code web} block. */
final class WebSettingsReader {
  private WebSettingsReader() {}

  static WebSettings read(Section web) {
    return new WebSettings(
        web.flag("enabled").orElse(WebSettings.DEFAULT.enabled()),
        web.text("bind").orElse(WebSettings.DEFAULT.bind()),
        web.integer("port", 0, 65535).orElse(WebSettings.DEFAULT.port()),
        web.choice("anonymous", WebSettings.Anonymous.class),
        hosts(web));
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
