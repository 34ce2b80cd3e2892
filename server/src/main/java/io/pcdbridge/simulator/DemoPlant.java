package io.pcdbridge.simulator;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.pcdbridge.config.ConfigurationReader;
import io.pcdbridge.config.Drivers;
import io.pcdbridge.plant.Device;
import io.pcdbridge.plant.Plant;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;

/** The plant room of the demo: how water, air and power follow what a client writes. */
public final class DemoPlant {
  private static final double PLANT_ROOM = 18;
  private static final double VOLTS = 230;

  private final Controller boiler;
  private final Controller airHandler;
  private final Controller office;
  private final Controller meter;
  private double kilowattHours = 48_213;

  /** Starts the plant on a cold day, a little below its setpoints. */
  public DemoPlant(Plant plant, SimulatedPlant simulation) {
    Map<String, Controller> controllers = new HashMap<>();
    for (Device device : plant.devices()) {
      controllers.put(
          device.name(), new Controller(device, new TagMemory(simulation.memory(device))));
    }
    boiler = requireNonNull(controllers.get("boiler"));
    airHandler = requireNonNull(controllers.get("air-handler"));
    office = requireNonNull(controllers.get("office"));
    meter = requireNonNull(controllers.get("main-meter"));

    boiler.set("Heating.Setpoint", 55);
    boiler.set("Heating.Supply", 52);
    boiler.set("Heating.Return", 40);
    boiler.set("Pump.On", 1);
    boiler.set("Pump.Runtime", 4_512_000);
    airHandler.set("Fan.Speed", 60);
    airHandler.set("Supply", 20);
    office.set("Setpoint", 21);
    office.set("Temperature", 20.4);
    advance(0);
  }

  /** The demo's channels, devices and tags. */
  public static Plant read() {
    try (InputStream file = requireNonNull(DemoPlant.class.getResourceAsStream("demo.conf"))) {
      String hocon = new String(file.readAllBytes(), UTF_8);
      return new ConfigurationReader(Drivers.load()).parse(hocon, Path.of("")).plant();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** One second of the plant, whose water warms far faster than real water so that it shows. */
  public void advance(long second) {
    double outdoor = 4 + 3 * wave(second, 600);
    boolean pumping = boiler.get("Pump.On") > 0;
    double fan = Math.max(0, Math.min(100, airHandler.get("Fan.Speed"))) / 100;

    double wanted = Math.max(PLANT_ROOM, Math.min(95, boiler.get("Heating.Setpoint")));
    double supply =
        boiler.approach(
            "Heating.Supply",
            pumping ? wanted + 0.6 * wave(second, 25) : PLANT_ROOM,
            pumping ? 0.12 : 0.02);
    double burner = pumping ? Math.max(0, Math.min(100, supply - 10 + 6 * (wanted - supply))) : 0;
    boiler.approach("Heating.Return", PLANT_ROOM + 0.65 * (supply - PLANT_ROOM), 0.06);
    boiler.set("Outdoor", outdoor);
    boiler.set("Burner.Power", burner);
    boiler.set("Burner.On", burner > 0 ? 1 : 0);
    boiler.set("Pump.Runtime", boiler.get("Pump.Runtime") + (pumping ? 1 : 0));
    boiler.set("Alarm.HighTemperature", supply > 75 ? 1 : 0);

    double heat = pumping ? supply : outdoor;
    airHandler.approach("Supply", outdoor + (heat - outdoor) * (0.45 - 0.2 * fan), 0.1);
    airHandler.set("Fan.Pressure", 400 * fan * fan * (1 + 0.02 * wave(second, 7)));

    double reachable = outdoor + 0.5 * (heat - outdoor);
    double room = office.approach("Temperature", Math.min(office.get("Setpoint"), reachable), 0.03);
    office.set("Valve", Math.max(0, Math.min(100, 40 + 50 * (office.get("Setpoint") - room))));

    measure(2.4 + 0.1 * wave(second, 17) + (pumping ? 1.5 : 0) + 4 * fan * fan * fan, second);
  }

  private void measure(double kilowatts, long second) {
    double volts = VOLTS + 1.5 * wave(second, 43);
    kilowattHours += kilowatts / 3600;
    meter.set("Voltage", volts);
    meter.set("Current", kilowatts * 1000 / (3 * volts * 0.92));
    meter.set("Power", kilowatts);
    meter.set("Frequency", 50 + 0.03 * wave(second, 31));
    meter.set("Energy", kilowattHours);
  }

  private static double wave(long second, int period) {
    return Math.sin(2 * Math.PI * second / period);
  }

  /** One device, with its tags by name. */
  private record Controller(Device device, TagMemory memory) {
    double get(String tag) {
      return memory.get(requireNonNull(device.tags().get(tag)));
    }

    void set(String tag, double value) {
      memory.set(requireNonNull(device.tags().get(tag)), Math.round(value * 100) / 100.0);
    }

    /** Covers a share of the way to the target, and returns the new value. */
    double approach(String tag, double target, double share) {
      set(tag, get(tag) + share * (target - get(tag)));
      return get(tag);
    }
  }
}
