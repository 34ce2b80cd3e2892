package io.pcdbridge.scan.engine.supervision;

import io.pcdbridge.plant.Tag;
import io.pcdbridge.scan.PlantEvent;
import io.pcdbridge.scan.Sample;
import io.pcdbridge.scan.Watch;
import io.pcdbridge.scan.engine.health.EventPublisher;
import io.pcdbridge.scan.engine.reading.ProgramState;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * Reports a CPU that leaves Run and returns to it, and if asked to, makes its values Uncertain
 * meanwhile.
 */
final class CpuWatch implements Watch {
  private final String device;
  private final EventPublisher events;
  private final @Nullable ProgramState program;
  private final Watch watch;
  private boolean running = true;

  CpuWatch(
      SupervisedDevice device,
      Tag cpuState,
      Duration interval,
      EventPublisher events,
      @Nullable ProgramState program) {
    this.device = device.config().name();
    this.events = events;
    this.program = program;
    markUncertain("the CPU's state is not known yet");
    watch = device.watchOnLoop(cpuState, interval, this::sampled);
  }

  @Override
  public void close() {
    watch.close();
  }

  private void sampled(Sample sample) {
    if (!(sample.value() instanceof String state)) {
      markUncertain("the CPU's state cannot be read");
      return;
    }
    boolean runs = state.equals("Run");
    markUncertain(runs ? null : "the CPU is in " + state);
    if (runs != running) {
      running = runs;
      PlantEvent.Kind kind =
          runs ? PlantEvent.Kind.PROGRAM_RUNNING : PlantEvent.Kind.PROGRAM_STOPPED;
      events.tell(kind, device, "The CPU of device " + device + " is in " + state);
    }
  }

  private void markUncertain(@Nullable String why) {
    if (program != null) {
      program.set(ProgramState.Ground.CPU_STATE, why);
    }
  }
}
