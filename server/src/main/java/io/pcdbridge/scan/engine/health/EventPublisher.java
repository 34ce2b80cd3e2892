package io.pcdbridge.scan.engine.health;

import io.pcdbridge.core.time.Loop;
import io.pcdbridge.scan.PlantEvent;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Tells the log and the plant's listeners what happens on one channel. */
public record EventPublisher(Loop loop, Consumer<PlantEvent> listeners) {
  private static final Logger LOG = LoggerFactory.getLogger(EventPublisher.class);

  public void tell(PlantEvent.Kind kind, String source, String message) {
    if (kind.isFault()) {
      LOG.warn("{}", message);
    } else if (kind != PlantEvent.Kind.MESSAGE) {
      LOG.info("{}", message);
    }
    listeners.accept(new PlantEvent(kind, source, message, loop.epochMillis()));
  }
}
