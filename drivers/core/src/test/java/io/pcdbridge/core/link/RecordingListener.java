package io.pcdbridge.core.link;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** A listener that keeps what it hears, with bytes as text. */
class RecordingListener implements Link.Listener {
  final List<Link.State> states = new CopyOnWriteArrayList<>();
  final StringBuffer heard = new StringBuffer();
  volatile String cause = "";

  static byte[] bytes(String text) {
    return text.getBytes(ISO_8859_1);
  }

  static String text(byte[] bytes) {
    return new String(bytes, ISO_8859_1);
  }

  static Frame frame(String text) {
    return new Frame(bytes(text));
  }

  @Override
  public void changed(Link.State state, String cause) {
    this.cause = cause;
    states.add(state);
  }

  @Override
  public void received(byte[] bytes) {
    heard.append(text(bytes));
  }

  Link.State state() {
    return states.isEmpty() ? Link.State.OPENING : states.get(states.size() - 1);
  }
}
