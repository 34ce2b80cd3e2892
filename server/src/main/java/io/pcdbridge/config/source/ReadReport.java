package io.pcdbridge.config.source;

import io.pcdbridge.config.hocon.Place;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** Collects the faults, warnings and summaries while one configuration is read. */
public final class ReadReport {
  private final SourceFiles files;
  private final Set<Fault> faults = new LinkedHashSet<>();
  private final Set<String> summaries = new LinkedHashSet<>();
  private final Set<String> notes = new LinkedHashSet<>();

  ReadReport(SourceFiles files) {
    this.files = files;
  }

  public void fault(Place place, String message) {
    fault(new Fault(place.file(), place.line(), message));
  }

  /** The same fault counts once, however many devices share the line. */
  public void fault(Fault fault) {
    faults.add(fault);
    if (faults.size() == ConfigLimits.FAULTS) {
      throw stop(new Place(fault.file(), 0), "stopped after " + ConfigLimits.FAULTS + " faults");
    }
  }

  /** Adds a line about what a tag list contained. */
  public void summarise(String summary) {
    summaries.add(summary);
  }

  /** Adds a warning, which does not make the configuration invalid. */
  public void note(String note) {
    notes.add(note);
  }

  /**
   * Ends the reading.
   *
   * @throws ConfigurationException if it met any fault
   */
  public void finish() {
    if (!faults.isEmpty()) {
      throw failure();
    }
  }

  public List<String> summaries() {
    return List.copyOf(summaries);
  }

  public List<String> notes() {
    return List.copyOf(notes);
  }

  /** Gives up, with this fault and those before it. */
  public ConfigurationException stop(Place place, String message) {
    faults.add(new Fault(place.file(), place.line(), message));
    return failure();
  }

  private ConfigurationException failure() {
    List<Path> order = faults.stream().map(Fault::file).distinct().toList();
    Comparator<Fault> byPlace =
        Comparator.<Fault>comparingInt(fault -> order.indexOf(fault.file()))
            .thenComparingInt(fault -> fault.line() == 0 ? Integer.MAX_VALUE : fault.line());
    return new ConfigurationException(faults.stream().sorted(byPlace).toList(), files.paths());
  }
}
