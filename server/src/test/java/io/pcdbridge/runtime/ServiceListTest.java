package io.pcdbridge.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pcdbridge.config.Configuration;
import io.pcdbridge.config.ConfigurationReader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class ServiceListTest {
  private final List<String> calls = new ArrayList<>();
  private final ServiceList services = new ServiceList(port(1));

  @Test
  void aFailedReloadGivesThePreviousConfigurationBack() {
    services.add(service("rights", 0));
    services.add(service("output", 3));
    services.add(service("last", 0));
    assertThat(services.apply(port(2))).containsExactly("rights", "output", "last");
    calls.clear();
    assertThatThrownBy(() -> services.apply(port(3))).hasMessage("output");
    assertThat(calls).containsExactly("rights 3", "output 3", "rights 2", "output 2");
  }

  @Test
  void aServiceStartsAtTheFirstReloadThatConfiguresIt() {
    services.addWhen(
        configuration -> configuration.server().port() > 2,
        configuration -> {
          calls.add("start");
          return service("late", 0);
        });
    services.apply(port(2));
    assertThat(calls).isEmpty();
    services.apply(port(3));
    services.apply(port(4));
    services.close(() -> {});
    assertThat(calls).containsExactly("start", "late 4", "close late");
  }

  @Test
  void allCloseInReverseAfterTheEngineEvenIfOneFails() {
    services.add(service("first", 0));
    services.add(
        () -> {
          throw new IllegalStateException("stuck");
        });
    services.add(service("last", 0));
    assertThatThrownBy(() -> services.close(() -> calls.add("engine"))).hasMessage("stuck");
    assertThat(calls).containsExactly("engine", "close last", "close first");
  }

  private Service service(String name, int refusedPort) {
    return Service.of(
        configuration -> {
          calls.add(name + " " + configuration.server().port());
          if (configuration.server().port() == refusedPort) {
            throw new IllegalStateException(name);
          }
          return List.of(name);
        },
        () -> calls.add("close " + name));
  }

  private static Configuration port(int port) {
    return new ConfigurationReader(List.of()).parse("server.port = " + port, Path.of(""));
  }
}
