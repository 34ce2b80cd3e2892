package io.pcdbridge.simulation;

import io.pcdbridge.core.driver.Span;
import io.pcdbridge.core.sim.SimulatedDevice;
import io.pcdbridge.plant.Tag;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Objects;

/** One scalar in a simulated device, with the truth about it: what it has held, and when. */
public final class TrueValue {
  private static final int REMEMBERED = 400;

  private record Held(Object value, long from) {}

  final String device;
  final Tag tag;
  final Span span;

  /** No value from before this time may be shown any more, since a client knows of a later one. */
  long floor;

  Span lastServed;

  /** When the device first refused its poll, since it last served one; or -1. */
  long unservedSince = -1;

  private final SimulatedDevice slave;

  /** The newest first. */
  private final Deque<Held> history = new ArrayDeque<>();

  public TrueValue(String device, Tag tag, SimulatedDevice slave) {
    this.device = device;
    this.tag = tag;
    span = tag.span();
    this.slave = slave;
    history.add(new Held(inDevice(), 0));
  }

  public Object value() {
    return history.getFirst().value;
  }

  boolean hasFewValues() {
    return value() instanceof Boolean || tag.address().isBitOfWord();
  }

  long changedAt() {
    return history.getFirst().from;
  }

  /** Notes what the device holds now. */
  public void refresh(long now) {
    Object held = inDevice();
    if (!Objects.deepEquals(held, value())) {
      history.addFirst(new Held(held, now));
      if (history.size() > REMEMBERED) {
        history.removeLast();
      }
    }
  }

  /** The first moment from this time on at which it held the value, or -1 if there was none. */
  public long firstHeld(Object claimed, long since) {
    long first = -1;
    for (Held held : history) {
      if (Objects.deepEquals(claimed, held.value)) {
        first = Math.max(held.from, since);
      }
      if (held.from < since) {
        break;
      }
    }
    return first;
  }

  @Override
  public String toString() {
    return device + " " + tag.address();
  }

  private Object inDevice() {
    return tag.codec().decode(slave.get(span), 0);
  }
}
