package io.pcdbridge.frames;

import io.pcdbridge.core.driver.Driver;
import io.pcdbridge.core.driver.Protocol;
import io.pcdbridge.core.driver.Settings;
import io.pcdbridge.core.link.LinkSettings;

/** Free-format frames. */
public final class FramesDriver implements Driver {
  @Override
  public String name() {
    return "frames";
  }

  @Override
  public Protocol configure(LinkSettings link, Settings channel) {
    return new FramesProtocol(
        FrameRules.read(link, channel), link, channel.flag("events").orElse(false));
  }
}
