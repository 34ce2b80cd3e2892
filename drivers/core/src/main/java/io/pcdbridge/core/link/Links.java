package io.pcdbridge.core.link;

import io.pcdbridge.core.time.Loop;
import java.util.Optional;

/** Makes links: real ones in the server, simulated ones in tests. */
public interface Links {
  /**
   * A link that is not yet open, and the loop that owns it until it is closed.
   *
   * @param backup present if the settings have one. It has the same loop, and closes with the link
   */
  record Attachment(Link link, Loop loop, Optional<Link> backup) {
    public Attachment(Link link, Loop loop) {
      this(link, loop, Optional.empty());
    }
  }

  Attachment attach(String channel, LinkSettings settings);
}
