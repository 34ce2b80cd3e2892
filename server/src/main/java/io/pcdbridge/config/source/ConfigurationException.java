package io.pcdbridge.config.source;

import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** All that is wrong with a configuration. The message is ready to print, one fault a line. */
public final class ConfigurationException extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final transient List<Fault> faults;
  private final transient Set<Path> sources;

  public ConfigurationException(List<Fault> faults, Set<Path> sources) {
    super(
        faults.stream().map(Fault::toString).collect(Collectors.joining("\n")), null, false, false);
    this.faults = List.copyOf(faults);
    this.sources = Set.copyOf(sources);
  }

  public List<Fault> faults() {
    return faults;
  }

  /** The files that were read or looked for. A change to one of them may fix the fault. */
  public Set<Path> sources() {
    return sources;
  }
}
