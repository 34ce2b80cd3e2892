package io.pcdbridge.config;

import io.pcdbridge.config.hocon.Place;
import io.pcdbridge.config.source.ConfigSection;
import java.util.HashMap;
import java.util.Map;

/** Values that only one block may have: names, stations, serial ports. */
public final class UniqueValues {
  private final Map<String, Place> owners = new HashMap<>();

  /**
   * Reports a fault at the key if an earlier block has claimed the same.
   *
   * @param thing as the message names it
   */
  void claim(String thing, ConfigSection section, String key, String mend) {
    Place first = owners.putIfAbsent(thing, section.place(key));
    if (first != null) {
      section.fault(key, thing + " is used twice, first at " + first + "; " + mend);
    }
  }
}
