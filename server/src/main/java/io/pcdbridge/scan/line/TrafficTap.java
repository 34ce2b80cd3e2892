package io.pcdbridge.scan.line;

import io.pcdbridge.scan.Trace;

/** Shows a line's bytes to whoever is looking, and costs nothing while nobody is. */
public interface TrafficTap {

  boolean observed();

  void passed(Trace.Kind kind, byte[] bytes, String meaning);
}
