package io.pcdbridge.simulator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.pcdbridge.plant.Device;
import io.pcdbridge.plant.Plant;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class DemoPlantTest {
  private final Plant plant = DemoPlant.read();
  private final SimulatedPlant simulation = new SimulatedPlant(plant, false);
  private final DemoPlant demo = new DemoPlant(plant, simulation);

  @AfterEach
  void close() {
    simulation.close();
  }

  @Test
  void plantFollowsItsSetpointAndItsPump() {
    set("boiler", "Heating.Setpoint", 80);
    runTenMinutes();
    assertThat(get("boiler", "Heating.Supply")).isCloseTo(80, within(1.0));
    assertThat(get("boiler", "Alarm.HighTemperature")).isOne();
    assertThat(get("office", "Temperature")).isCloseTo(21, within(0.3));
    double power = get("main-meter", "Power");

    set("boiler", "Pump.On", 0);
    runTenMinutes();
    assertThat(get("boiler", "Burner.On")).isZero();
    assertThat(get("boiler", "Heating.Supply")).isLessThan(20);
    assertThat(get("main-meter", "Power")).isLessThan(power - 1);
  }

  private void runTenMinutes() {
    IntStream.range(0, 600).forEach(demo::advance);
  }

  private void set(String device, String tag, double value) {
    new TagMemory(simulation.memory(device(device))).set(device(device).tags().get(tag), value);
  }

  private double get(String device, String tag) {
    return new TagMemory(simulation.memory(device(device))).get(device(device).tags().get(tag));
  }

  private Device device(String name) {
    return plant.devices().stream()
        .filter(each -> each.name().equals(name))
        .findAny()
        .orElseThrow();
  }
}
